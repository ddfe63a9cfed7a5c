'use strict';

const { exception, isFailure } = require('../construction/errored.js');
const { extract, pick } = require('../reading/fields.js');
const { toJSON } = require('../reading/json.js');
const { clone, fork, merge } = require('../construction/fork.js');
const { parent, sibling } = require('../reading/relatives.js');
const { collectConstructors, deepParse, parse } = require('../reading/structure.js');
const { instanceBehind, instancesBehind } = require('../model/stand-in.js');
const { defaultCollection } = require('./collection.js');
const { internals } = require('./internals.js');

const lineages = () => require('./later.js').lineages();
const snapshots = () => require('./later.js').snapshots();

/**
 * Each utility takes its instance as the first argument or, failing that, as `this`.
 * @param {unknown} argument
 * @param {unknown} receiver
 */
function subject(argument, receiver) {
  return argument === undefined && receiver !== utils ? receiver : argument;
}

/** @type {Record<string, (this: unknown, instance?: unknown, ...rest: any[]) => unknown>} */
const utils = {
  extract(instance) {
    return extract(subject(instance, this));
  },
  pick(instance, ...keys) {
    return pick(subject(instance, this), keys);
  },
  parent(instance, path) {
    return parent(instanceBehind(subject(instance, this)), path);
  },
  toJSON(instance) {
    return toJSON(subject(instance, this));
  },
  parse(instance) {
    return parse(instanceBehind(subject(instance, this)));
  },
  deepParse(instance) {
    return deepParse(instanceBehind(subject(instance, this)));
  },
  merge(instance, target, ...args) {
    return merge(subject(instance, this), target, args);
  },
  collectConstructors(instance, asSequence) {
    return collectConstructors(instanceBehind(subject(instance, this)), asSequence);
  },
  fork(instance) {
    return fork(subject(instance, this));
  },
  clone(instance) {
    return clone(subject(instance, this));
  },
  sibling(instance) {
    return sibling(instanceBehind(subject(instance, this)));
  },
  lineage(instance, options) {
    return lineages().lineage(instancesBehind(subject(instance, this)), options);
  },
  explain(instance) {
    return lineages().explain(instanceBehind(subject(instance, this)));
  },
  graph(target, options) {
    return lineages().graph(instancesBehind(subject(target, this)), options);
  },
  snapshot(instances, options) {
    return snapshots().snapshot(instancesBehind(subject(instances, this)), options);
  },
  restore(snapshot, collection = defaultCollection.publicObject, options) {
    return snapshots().restore(snapshot, collection, options);
  },
  replay(snapshot, collection = defaultCollection.publicObject, options) {
    return snapshots().replay(snapshot, collection, options);
  },
  retry(error, ...args) {
    return snapshots().retry(subject(error, this), args);
  },
  guarded(instance, action) {
    return snapshots().guarded(instanceBehind(subject(instance, this)), action);
  },
  isFailure(error) {
    return isFailure(subject(error, this));
  },
  // Not a method, so that `new` works as well.
  exception: function (instance, error, ...args) {
    return exception(instanceBehind(instance), error, args);
  },
};

Object.defineProperty(utils, Symbol.for('mnemonica.internals'), { value: internals });

module.exports = { utils };
