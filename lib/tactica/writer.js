'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { contentFor } = require('./generator.js');
const {
  DEFAULT_FOLDER,
  FILE_NAMES,
  TYPE_ROOT_ENTRY,
  isGeneratedFile,
  writeAtomically,
} = require('./output.js');

/** @typedef {import('../../entries/tactica.js').GeneratedTypes} GeneratedTypes */

class TypesWriter {
  #folder;
  /** @type {Set<string>} */
  #written = new Set();

  constructor(outputDir = DEFAULT_FOLDER) {
    this.#folder = outputDir;
  }

  /** @param {GeneratedTypes} generated */
  write(generated) {
    return this.writeTypesFile(generated);
  }

  /** @param {GeneratedTypes} generated */
  writeTypesFile(generated) {
    return this.writeTo('types.ts', contentFor(generated, this.#folder));
  }

  /** @param {GeneratedTypes} generated */
  writeGlobalAugmentation(generated) {
    return this.writeTo('index.d.ts', contentFor(generated, this.#folder));
  }

  /**
   * @param {string} filename
   * @param {string} content
   */
  writeTo(filename, content) {
    if (typeof content !== 'string') {
      throw new TypeError(`The content of ${filename} must be a string, not ${typeof content}`);
    }
    const file = path.join(this.#folder, filename);
    writeAtomically(file, content);
    this.#written.add(path.resolve(file));
    return file;
  }

  clean() {
    const generated = FILE_NAMES.map((name) => path.join(this.#folder, name)).filter(
      isGeneratedFile,
    );
    for (const file of [...generated, ...this.#written]) fs.rmSync(file, { force: true });
    // The compiler complains of an empty folder in one of its `typeRoots`.
    const inner = path.dirname(path.join(this.#folder, TYPE_ROOT_ENTRY));
    const wasOurs = generated.some((file) => path.dirname(file) === inner);
    if (wasOurs && fs.readdirSync(inner).length === 0) fs.rmdirSync(inner);
    this.#written.clear();
  }

  getOutputDir() {
    return this.#folder;
  }
}

module.exports = { TypesWriter };
