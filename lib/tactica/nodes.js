'use strict';

// Converts between the addon's flat graph and the linked nodes that users see and may edit.

const { TypeGraphImpl } = require('./graph.js');

/** @typedef {import('../../entries/tactica.js').TypeNode} TypeNode */
/** @typedef {import('../native/tactica.js').Graph} FlatGraph */
/** @typedef {import('../native/tactica.js').Node} FlatNode */

/**
 * What the analyzer knows of a node beyond the public fields, such as its arguments.
 * @type {WeakMap<TypeNode, { flat: FlatNode, graph: FlatGraph }>}
 */
const origins = new WeakMap();

const MADE_BY_HAND = {
  mixins: [],
  removals: [],
  parameters: 'any[]',
  isAsync: false,
  exposesMethods: true,
  isBare: false,
  uses: [],
};

/**
 * @param {FlatNode} flat
 * @param {FlatGraph} graph the one that it belongs to
 * @param {TypeNode | undefined} parent
 * @param {string} sourceFile
 */
function toTypeNode(flat, graph, parent, sourceFile) {
  const node = TypeGraphImpl.createNode(flat.name, parent, sourceFile, flat.line, flat.column);
  for (const { inMixin: _, ...property } of flat.properties) {
    node.properties.set(property.name, property);
  }
  origins.set(node, { flat, graph });
  return node;
}

/**
 * The trees under `roots`, in the order in which the command would list them.
 * @param {Iterable<TypeNode>} roots
 */
function flatten(roots) {
  /** @type {Map<TypeNode, number>} */
  const indexes = new Map();
  /** @type {FlatNode[]} */
  const nodes = [];
  /** @type {Set<FlatGraph>} */
  const sources = new Set();
  /** @type {[TypeNode, number | undefined][]} */
  const stack = lastFirst(roots).map((root) => [root, undefined]);
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [node, parent] = next;
    if (indexes.has(node)) throw new Error(`The type ${node.fullPath} is in the graph twice`);
    const origin = origins.get(node);
    if (origin) sources.add(origin.graph);
    for (const child of lastFirst(node.children.values())) stack.push([child, nodes.length]);
    indexes.set(node, nodes.length);
    const inMixin = origin?.flat.properties.filter((property) => property.inMixin) ?? [];
    const properties = [...node.properties].map(([name, property]) => ({
      name,
      type: property.type,
      optional: Boolean(property.optional),
      readonly: Boolean(property.readonly),
      inMixin: inMixin.some((found) => found.name === name),
      docs: property.docs,
    }));
    const known = origin?.flat ?? { ...MADE_BY_HAND, file: '', line: 0, column: 0 };
    nodes.push({ ...known, name: node.name, parent, properties });
  }
  const declarations = [...sources].flatMap((graph) => graph.declarations);
  return { graph: { nodes, declarations }, indexes };
}

/** @param {Iterable<TypeNode>} nodes */
function lastFirst(nodes) {
  /** @param {TypeNode} node */
  const rank = (node) => `${origins.get(node)?.flat.collection ?? ''}\0${node.name}`;
  return [...nodes].sort((a, b) => (rank(a) < rank(b) ? 1 : -1));
}

module.exports = { toTypeNode, flatten };
