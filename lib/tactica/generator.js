'use strict';

const path = require('node:path');
const native = require('../native/tactica.js');
const { flatten } = require('./nodes.js');
const { DEFAULT_FOLDER } = require('./output.js');

/** @typedef {import('../../entries/tactica.js').GeneratedTypes} GeneratedTypes */
/** @typedef {import('../../entries/tactica.js').TypeNode} TypeNode */

/**
 * Import paths depend on the output folder, which only the writer knows. So each result keeps a
 * function that prints it again for that folder.
 * @type {WeakMap<GeneratedTypes, { original: string, printFor(folder: string): string }>}
 */
const printers = new WeakMap();

class TypesGenerator {
  #graph;
  #esm;

  /**
   * @param {import('../../entries/tactica.js').TypeGraphImpl} graph
   * @param {boolean} [esm]
   */
  constructor(graph, esm = false) {
    if (typeof graph?.roots?.values !== 'function') {
      throw new TypeError('TypesGenerator takes a graph, such as analyzer.getGraph() gives');
    }
    this.#graph = graph;
    this.#esm = Boolean(esm);
  }

  generate() {
    return this.generateTypesFile();
  }

  generateTypesFile() {
    return this.#generate('types');
  }

  generateTypeRegistry() {
    return this.#generate('registry');
  }

  generateGlobalAugmentation() {
    return this.#generate('global');
  }

  /** @param {TypeNode} node */
  generateSingleType(node) {
    let flat = flatten(this.#graph.roots.values());
    if (!flat.indexes.has(node)) flat = flatten([node]);
    return native.emitSingle(flat.graph, flat.indexes.get(node) ?? 0);
  }

  /** @param {'types' | 'registry' | 'global'} file */
  #generate(file) {
    const { graph } = flatten(this.#graph.roots.values());
    /** @param {string} folder */
    const emit = (folder) => native.emit(graph, path.resolve(folder), this.#esm);
    const emitted = emit(DEFAULT_FOLDER);
    const generated = { content: emitted[file], types: [...emitted.names] };
    printers.set(generated, { original: emitted[file], printFor: (folder) => emit(folder)[file] });
    return generated;
  }
}

/**
 * The content as it must be in `folder`. One that the caller has edited is left as it is.
 * @param {GeneratedTypes} generated
 * @param {string} folder
 */
function contentFor(generated, folder) {
  const printer = printers.get(generated);
  return printer && printer.original === generated.content
    ? printer.printFor(folder)
    : generated?.content;
}

module.exports = { TypesGenerator, contentFor };
