'use strict';

const path = require('node:path');
const native = require('../native/tactica.js');
const { toTypeNode } = require('./nodes.js');
const { DEFAULT_FOLDER } = require('./output.js');

/** @typedef {import('../../entries/tactica.js').TypeNode} TypeNode */
/** @typedef {import('./graph.js').TypeGraphImpl} TypeGraphImpl */

/** The result of one analysis, sorted by file. */
class Findings {
  /** @type {Map<string, { name: string, types: number[], errors: native.Diagnostic[] }>} */
  #byFile = new Map();
  /** @type {TypeNode[]} */
  #revealed = [];
  #graph;

  /**
   * @param {(native.Source & { name: string })[]} sources
   * @param {native.Source | undefined} resolveWith
   * @param {import('./compiler/index.js').Compiler} compiler
   */
  constructor(sources, resolveWith, compiler) {
    const [cwd, output] = [process.cwd(), path.resolve(DEFAULT_FOLDER)];
    /** @type {native.Analyzed} */
    const { graph, paths, diagnostics, gaps } = compiler.run(
      (ask) => native.analyze({ cwd, output, sources, resolveWith }, ask),
      sources,
    );
    this.warnings = gaps;
    this.#graph = graph;
    sources.forEach(({ file, name }, index) => {
      const found = this.#byFile.get(paths[index]) ?? { name, types: [], errors: [] };
      this.#byFile.set(file, found).set(paths[index], found);
    });
    graph.nodes.forEach(({ file }, index) => this.#byFile.get(file)?.types.push(index));
    for (const error of diagnostics) this.#byFile.get(error.file)?.errors.push(error);
  }

  /** @param {string} file */
  errorsIn(file) {
    const found = this.#byFile.get(file);
    return Array.from(found?.errors ?? [], (error) => ({ ...error, file: found?.name ?? file }));
  }

  /**
   * Adds the types that a file defines to `target`, with their ancestors.
   * @param {string} file
   * @param {TypeGraphImpl} target
   */
  reveal(file, target) {
    for (const index of this.#byFile.get(file)?.types ?? []) this.#revealType(index, target);
  }

  /**
   * @param {number} index
   * @param {TypeGraphImpl} target
   * @returns {TypeNode}
   */
  #revealType(index, target) {
    if (this.#revealed[index]) return this.#revealed[index];
    const flat = this.#graph.nodes[index];
    const parent = flat.parent === undefined ? undefined : this.#revealType(flat.parent, target);
    const sourceFile = this.#byFile.get(flat.file)?.name ?? flat.file;
    const node = toTypeNode(flat, this.#graph, parent, sourceFile);
    if (parent) {
      target.addChild(parent, node);
    } else {
      if (this.#isOutranked(index)) node.fullPath = `${flat.collection}::${flat.name}`;
      target.addRoot(node);
    }
    return (this.#revealed[index] = node);
  }

  /**
   * Whether an earlier collection has a root type of the same name.
   * @param {number} index
   */
  #isOutranked(index) {
    const { nodes } = this.#graph;
    const { name, collection } = nodes[index];
    if (collection === undefined) return false;
    return nodes.findIndex((other) => other.parent === undefined && other.name === name) < index;
  }
}

module.exports = { Findings };
