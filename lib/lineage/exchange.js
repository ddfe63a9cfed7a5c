'use strict';

// Writes instances as the graph that mnemonica's ports to other languages read. The graph is never
// restored, so a value that JSON cannot hold becomes a placeholder and is not an error.

const { getProps } = require('../model/props.js');
const { recordOf } = require('../model/record.js');
const native = require('../native/runtime.js');
const { requireHistory } = require('../reading/relatives.js');
const { isError, isPlain, putField } = require('../support/values.js');
const { readFlag, readOptions } = require('./options.js');
const { wrongArgument } = require('./messages.js');
const { shownChangesOf, faceOf, lastStepOf } = require('./steps.js');

/** @import { InstanceRecord } from '../model/record.js' */
/** @import { AnyObject } from '../support/values.js' */

/** Well within what `JSON.stringify`, which recurses, can follow. */
const MAX_NESTING = 256;

/** Keeps the ids of two processes apart. */
const ID_PREFIX = Math.random().toString(16).slice(2, 10).padEnd(8, '0');
/** @type {WeakMap<object, string>} */
const ids = new WeakMap();
let idCount = 0;

/** @param {InstanceRecord} step */
function idOf(step) {
  // Inside a class's constructor the instance may not be known yet.
  const key = step.self ?? step;
  if (!ids.has(key)) ids.set(key, `${ID_PREFIX}:${++idCount}`);
  return /** @type {string} */ (ids.get(key));
}

/**
 * @param {unknown[]} instances
 * @param {unknown} [options]
 */
function exportGraph(instances, options) {
  const { args, props } = readOptions(options, ['args', 'props']);
  if (props !== undefined && !(Array.isArray(props) && props.every((it) => typeof it === 'string')))
    throw wrongArgument('props should be an array of the names that getProps gives');
  const writer = new NodeWriter(readFlag('args', args), props);
  const heads = new Set(Array.from(instances, (it) => writer.numberOf(lastStepOf(it))));
  native.walkInstances([...heads], (number) => writer.write(number));
  const { steps, nodes } = writer;
  return { version: '1', heads: Array.from(heads, (number) => idOf(steps[number])), nodes };
}

/** Writes the nodes of one graph, and numbers the instances that it meets. */
class NodeWriter {
  /** @type {AnyObject} */
  nodes = {};
  /** @type {InstanceRecord[]} */
  steps = [];
  /** @type {Map<string, number>} */
  #numbers = new Map();
  /**
   * The instances in the values of the current node.
   * @type {number[]}
   */
  #held = [];
  /**
   * The objects that enclose the current value, and those already found to lead to a cycle. Writing
   * the latter again at each mention would make a socket or a request take for ever.
   * @type {Set<object>}
   */
  #circular = new Set();
  #cycleCount = 0;
  #hasArguments;
  #propNames;

  /**
   * @param {boolean} hasArguments
   * @param {string[] | undefined} propNames
   */
  constructor(hasArguments, propNames) {
    this.#hasArguments = hasArguments;
    this.#propNames = propNames;
  }

  /** @param {InstanceRecord} step */
  numberOf(step) {
    const id = idOf(step);
    if (!this.#numbers.has(id)) this.#numbers.set(id, this.steps.push(step) - 1);
    return /** @type {number} */ (this.#numbers.get(id));
  }

  /**
   * @param {number} number
   * @returns {[held: number[], parent: number | null]}
   */
  write(number) {
    const step = requireHistory(this.steps[number]);
    const { type, previous } = step;
    const id = idOf(step);
    this.#held = [];
    /** @type {AnyObject} */
    const node = {
      type: { collection: type.collection.name, path: type.path },
      own: this.#fields(faceOf(step), shownChangesOf(step).fields, 0),
      parent: previous ? idOf(previous) : null,
    };
    const { args } = step;
    if (this.#hasArguments && args) node.args = args.map((_, i) => this.#read(args, i, 0));
    if (this.#propNames) {
      const props = getProps(step.self) ?? {};
      const names = this.#propNames.filter((name) => name in props && !(name in {}));
      node.props = this.#fields(props, names, 0);
    }
    this.nodes[id] = node;
    return [this.#held, previous ? this.numberOf(previous) : null];
  }

  /**
   * @param {AnyObject} source
   * @param {Iterable<string>} names
   * @param {number} depth
   */
  #fields(source, names, depth) {
    const copy = {};
    for (const name of names) putField(copy, name, this.#read(source, name, depth));
    return copy;
  }

  /**
   * @param {AnyObject} source
   * @param {string | number} key
   * @param {number} depth
   */
  #read(source, key, depth) {
    if (depth === 0) this.#circular.clear();
    try {
      return this.#value(source[key], depth + 1);
    } catch {
      // A getter, a `toJSON` or a Proxy threw.
      return unsupported('invalid');
    }
  }

  /**
   * @param {any} value
   * @param {number} depth
   * @returns {unknown}
   */
  #value(value, depth) {
    if (typeof value !== 'object' || value === null) return scalar(value);
    if (!isPlain(value) && recordOf(value)) {
      const step = lastStepOf(value);
      this.#held.push(this.numberOf(step));
      return { $ref: idOf(step) };
    }
    if (this.#circular.has(value)) {
      this.#cycleCount++;
      return unsupported('cycle');
    }
    if (depth > MAX_NESTING) return unsupported('invalid');
    const cyclesBefore = this.#cycleCount;
    this.#circular.add(value);
    try {
      return this.#object(value, depth);
    } finally {
      if (this.#cycleCount === cyclesBefore) this.#circular.delete(value);
    }
  }

  /**
   * @param {AnyObject} object
   * @param {number} depth
   */
  #object(object, depth) {
    if (typeof object.toJSON === 'function') {
      const json = object.toJSON();
      if (json !== object) return this.#value(json, depth + 1);
    }
    if (Array.isArray(object))
      return Array.from(object.keys(), (i) => this.#read(object, i, depth));
    const names = Object.keys(object);
    if (isError(object)) return this.#fields(object, new Set(['name', 'message', ...names]), depth);
    return hasHiddenContent(object) || looksLikeMark(names)
      ? unsupported('invalid')
      : this.#fields(object, names, depth);
  }
}

/** @param {unknown} value */
function scalar(value) {
  if (value === undefined || value === null) return null;
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value !== 'number')
    return unsupported(typeof value === 'function' ? 'func' : 'invalid');
  if (Number.isFinite(value)) return value + 0;
  return unsupported(value > 0 ? '+inf' : value < 0 ? '-inf' : 'nan');
}

/**
 * Whether this is a `Map`, a promise or another built-in whose fields say nothing about it.
 * @param {object} object
 */
function hasHiddenContent(object) {
  return Object.prototype.toString.call(object) !== '[object Object]';
}

/**
 * Whether data has the keys of a reference or a placeholder. The format has no way to escape those.
 * @param {string[]} names
 */
function looksLikeMark(names) {
  return ['$ref', '$mnemonica,kind'].includes(names.length > 2 ? '' : String([...names].sort()));
}

/** @param {'nan' | '+inf' | '-inf' | 'func' | 'cycle' | 'invalid'} kind */
function unsupported(kind) {
  return { $mnemonica: 'unsupported', kind };
}

module.exports = { exportGraph };
