'use strict';

const { askCore, errors } = require('../errors/classes.js');
const { recordOf } = require('../model/record.js');
const native = require('../native/runtime.js');
const { requireHistory } = require('../reading/relatives.js');
const { Collection } = require('../registry/collection.js');
const { scopeOf } = require('../registry/scope.js');
const { readOptions } = require('./options.js');
const { describe } = require('./messages.js');
const { Forest, shownChangesOf, isList } = require('./steps.js');

/**
 * Mermaid or DOT text for an instance, a list of instances or the types of a collection.
 * @param {unknown} target
 * @param {unknown} [options]
 */
function graph(target, options) {
  const { format = 'mermaid' } = readOptions(options, ['format']);
  const nodes = nodesOf(target);
  return askCore(() =>
    native.drawGraph(typeof format === 'string' ? format : describe(format), nodes),
  );
}

/** @param {unknown} target */
function nodesOf(target) {
  const scope = scopeOf(target);
  if (scope instanceof Collection) return typeNodes(scope);
  if (isList(target)) return instanceNodes(target);
  if (recordOf(target)) return instanceNodes([target]);
  throw new errors.WRONG_INSTANCE_INVOCATION(
    'should be used on a mnemonica instance, an array of them or a collection',
  );
}

/**
 * @param {unknown[]} instances
 * @returns {native.GraphNode[]}
 */
function instanceNodes(instances) {
  const forest = new Forest();
  for (const instance of instances) forest.add(instance);
  return forest.steps.map(({ record, parent }) => {
    const { fields, removed } = shownChangesOf(requireHistory(record));
    return { title: record.type.path, fields, removed, parent };
  });
}

/** @param {Collection} collection */
function typeNodes(collection) {
  const types = [...collection.children.values()];
  /** @type {native.GraphNode[]} */
  const nodes = types.map(({ name }) => ({ title: name, fields: [] }));
  for (let parent = 0; parent < types.length; parent++) {
    for (const child of types[parent].children.values()) {
      types.push(child);
      nodes.push({ title: `${nodes[parent].title}.${child.name}`, fields: [], parent });
    }
  }
  return nodes;
}

module.exports = { graph };
