'use strict';

const path = require('node:path');
const { Compiler } = require('./compiler/index.js');
const { Findings } = require('./findings.js');
const { TypeGraphImpl } = require('./graph.js');

/** @typedef {import('../../entries/tactica.js').Program} Program */
/** @typedef {import('../native/tactica.js').Source} Source */

/**
 * A definition may depend on any other file, so all known sources are analysed together, and again
 * whenever one is added or changed. The graph shows only the files that the caller asked for.
 */
class MnemonicaAnalyzer {
  /** @type {Map<string, Source & { name: string }>} by absolute path */
  #sources = new Map();
  /** @type {Set<string>} */
  #requested = new Set();
  /** @type {Source | undefined} */
  #resolveWith;
  /** @type {Findings | undefined} */
  #findings;
  #graph = new TypeGraphImpl();
  #compiler;

  /** @param {Program} [program] */
  constructor(program) {
    this.#compiler = new Compiler(process.cwd(), { options: program?.getCompilerOptions() });
    if (!program) return;
    for (const file of program.getSourceFiles()) {
      if (file.isDeclarationFile || program.isSourceFileFromExternalLibrary(file)) continue;
      this.#remember(file.fileName, file.text, false);
    }
    const { baseUrl, paths, rootDirs, pathsBasePath } = program.getCompilerOptions();
    this.#resolveWith = {
      file: path.resolve(String(pathsBasePath ?? ''), 'tsconfig.program.json'),
      text: JSON.stringify({ compilerOptions: { baseUrl, paths, rootDirs } }),
    };
  }

  /** @param {import('../../entries/tactica.js').SourceFile} sourceFile */
  analyzeFile(sourceFile) {
    if (typeof sourceFile?.fileName !== 'string' || typeof sourceFile.text !== 'string') {
      throw new TypeError('analyzeFile takes a source file, which has a fileName and a text');
    }
    return this.#analyze(sourceFile.fileName, sourceFile.text, false);
  }

  /**
   * @param {string} sourceCode
   * @param {string} [fileName]
   */
  analyzeSource(sourceCode, fileName = `snippet-${this.#sources.size + 1}.ts`) {
    if (typeof sourceCode !== 'string') {
      throw new TypeError(`analyzeSource takes a string of code, not ${typeof sourceCode}`);
    }
    return this.#analyze(fileName, sourceCode, true);
  }

  getGraph() {
    return this.#graph;
  }

  /**
   * @param {string} name
   * @param {string} text
   * @param {boolean} isSnippet
   */
  #remember(name, text, isSnippet) {
    const file = path.resolve(name);
    if (this.#sources.get(file)?.text !== text) {
      this.#sources.set(file, { file, name, text, isSnippet });
      this.#findings = undefined;
    }
    return file;
  }

  /**
   * @param {string} name
   * @param {string} text
   * @param {boolean} isSnippet
   */
  #analyze(name, text, isSnippet) {
    const file = this.#remember(name, text, isSnippet);
    this.#requested.add(file);
    if (!this.#findings) {
      this.#findings = new Findings([...this.#sources.values()], this.#resolveWith, this.#compiler);
      this.#graph.clear();
      for (const requested of this.#requested) this.#findings.reveal(requested, this.#graph);
    }
    this.#findings.reveal(file, this.#graph);
    return {
      types: this.#graph.getAllTypes(),
      errors: this.#findings.errorsIn(file),
      warnings: this.#findings.warnings,
    };
  }
}

module.exports = { MnemonicaAnalyzer };
