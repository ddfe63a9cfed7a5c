'use strict';

/** @typedef {import('../../entries/tactica.js').TypeNode} TypeNode */

class TypeGraphImpl {
  /** @type {Map<string, TypeNode>} */
  roots = new Map();
  /** @type {Map<string, TypeNode>} */
  allTypes = new Map();

  /**
   * @param {string} name
   * @param {TypeNode | undefined} parent
   * @param {string} sourceFile
   * @param {number} line
   * @param {number} column
   * @returns {TypeNode}
   */
  static createNode(name, parent, sourceFile, line, column) {
    const fullPath = parent ? `${parent.fullPath}.${name}` : name;
    const [properties, children] = [new Map(), new Map()];
    return { name, fullPath, properties, parent, children, sourceFile, line, column };
  }

  /** @param {TypeNode} node */
  addRoot(node) {
    this.roots.set(node.fullPath, node);
    this.allTypes.set(node.fullPath, node);
  }

  /**
   * @param {TypeNode} parent
   * @param {TypeNode} child
   */
  addChild(parent, child) {
    child.parent = parent;
    parent.children.set(child.name, child);
    this.allTypes.set(child.fullPath, child);
  }

  /** @param {string} fullPath */
  findType(fullPath) {
    return this.allTypes.get(fullPath);
  }

  getAllTypes() {
    return [...this.allTypes.values()];
  }

  clear() {
    this.roots.clear();
    this.allTypes.clear();
  }

  *bfs() {
    // A set's iterator sees what is added meanwhile, so this is a queue without repeats.
    const queue = new Set(this.roots.values());
    for (const node of queue) {
      yield node;
      for (const child of node.children.values()) queue.add(child);
    }
  }

  /** @param {TypeNode} [start] */
  *dfs(start) {
    const stack = start ? [start] : [...this.roots.values()].reverse();
    const seen = new Set();
    for (let node = stack.pop(); node; node = stack.pop()) {
      if (seen.has(node)) continue;
      seen.add(node);
      yield node;
      for (const child of [...node.children.values()].reverse()) stack.push(child);
    }
  }
}

module.exports = { TypeGraphImpl };
