'use strict';

const { askCore } = require('../errors/classes.js');
const { INTERNAL_NAMES } = require('../instance/props.js');
const native = require('../native/runtime.js');
const { Collection } = require('../registry/collection.js');
const { scopeOf } = require('../registry/scope.js');
const { Cursor } = require('./cursor.js');
const { ATTRIBUTES, FORMAT, INTEGRITY, typeAtPath } = require('./format.js');
const { describe, refusal } = require('./refusals.js');
const { Unpacker } = require('./unpacker.js');

/** @import { Type } from '../registry/type.js' */
/** @import { AnyObject } from '../support/values.js' */

/**
 * A step that has been checked, with values of its own.
 * @typedef {object} SavedStep
 * @property {Type} type
 * @property {number} timestamp
 * @property {AnyObject} fields
 * @property {unknown[] | undefined} args
 * @property {AnyObject | undefined} root
 * @property {AnyObject | undefined} props
 * @property {Map<string, PropertyDescriptor> | undefined} attributes
 * @property {((instance: object) => unknown) | undefined} lock
 */

const SNAPSHOT_KEYS = ['format', 'instances', 'steps', 'shared'];
const STEP_KEYS = [
  'type',
  'parent',
  'timestamp',
  'fields',
  'args',
  'root',
  'props',
  'attributes',
  'integrity',
];

/** A snapshot that has been checked in full, and the instances that are then made from it. */
class Reading {
  /** @type {native.SnapshotOutline} */
  outline = { types: [], typeIndices: [], parents: [], haveArguments: [] };
  /**
   * The types of `outline`.
   * @type {Type[]}
   */
  types = [];
  /** @type {object[]} */
  instances;
  #cursor = new Cursor();
  /** @type {Map<unknown, number>} */
  #typeIndices = new Map();
  #collection;
  #isList;

  /**
   * @param {unknown} snapshot
   * @param {unknown} collection
   */
  constructor(snapshot, collection) {
    const cursor = this.#cursor;
    this.#collection = collectionOf(collection);
    const { format } = cursor.object(snapshot);
    if (format !== FORMAT) {
      throw refusal(`unknown snapshot format ${describe(format)}: this version reads ${FORMAT}`);
    }
    const { instances, steps, shared = [] } = cursor.object(snapshot, SNAPSHOT_KEYS);
    const { length } = cursor.at('steps').array(steps);

    this.#isList = Array.isArray(instances);
    /** The positions of the steps that the snapshot was taken of. */
    this.wanted = Array.from(this.#isList ? instances : [instances], (position) =>
      cursor.at('instances').position(position, 'steps', length),
    );
    for (let i = 0; i < length; i++) this.#addToOutline(steps[i], i, length);
    /** Every step, each after its parent. */
    this.order = askCore(() => native.restoreOrder(this.outline));

    this.unpacker = new Unpacker(length, cursor.at('shared').array(shared));
    this.steps = Array.from({ length }, (_, i) => this.#readStep(steps[i], i));
    this.instances = Array.from({ length });
  }

  /**
   * What the step at `position` is to be built on.
   * @param {number} position
   */
  parentOf(position) {
    const { type, root } = this.steps[position];
    const parent = this.outline.parents[position];
    if (parent >= 0) return type.builder.parentFor(this.instances[parent]);
    return root ? type.builder.parentFor(root) : type.builder.defaultParent();
  }

  /**
   * @param {number} position
   * @param {object} instance
   */
  provide(position, instance) {
    this.instances[position] = instance;
    this.unpacker.provide(position, instance);
  }

  /** The instances that the snapshot was taken of: one, or a list. */
  get result() {
    const wanted = this.wanted.map((position) => this.instances[position]);
    return this.#isList ? wanted : wanted[0];
  }

  /**
   * @param {unknown} step
   * @param {number} i
   * @param {number} stepCount
   */
  #addToOutline(step, i, stepCount) {
    const cursor = this.#cursor;
    const { typeIndices, parents, haveArguments } = this.outline;
    const { type, parent, args } = cursor.at('steps', i).object(step, STEP_KEYS);
    typeIndices.push(this.#typeIndices.get(type) ?? this.#addType(type, i));
    cursor.at('steps', i, 'parent');
    parents.push(parent === null ? -1 : cursor.position(parent, 'steps', stepCount));
    haveArguments.push(args !== undefined);
  }

  /**
   * @param {unknown} path
   * @param {number} i
   */
  #addType(path, i) {
    const cursor = this.#cursor.at('steps', i, 'type');
    if (typeof path !== 'string') throw cursor.mismatch('the path of a type', path);
    const type = typeAtPath(this.#collection, path);
    if (type === undefined)
      throw cursor.refuse(`is the unknown type ${describe(path)}: define it in the collection`);
    const requiredParent = type.options.strictChain ? type.parent?.path : undefined;
    this.outline.types.push({ path, requiredParent });
    this.#typeIndices.set(path, this.types.length);
    return this.types.push(type) - 1;
  }

  /**
   * @param {AnyObject} step
   * @param {number} i
   * @returns {SavedStep}
   */
  #readStep({ timestamp, fields, args, root, props, attributes, integrity }, i) {
    const cursor = this.#cursor;
    const { unpacker, outline } = this;
    if (timestamp !== null && !Number.isFinite(timestamp))
      throw cursor.at('steps', i, 'timestamp').mismatch('a number or null', timestamp);
    if (root !== undefined && outline.parents[i] >= 0)
      throw cursor.at('steps', i).refuse('has both a parent and a root');
    if (integrity !== undefined && !INTEGRITY.has(integrity))
      throw cursor
        .at('steps', i, 'integrity')
        .mismatch([...INTEGRITY.keys()].join(' or '), integrity);
    return {
      type: this.types[outline.typeIndices[i]],
      timestamp: timestamp ?? NaN,
      fields: unpacker.unpackFields(i, 'fields', fields),
      args: args === undefined ? undefined : unpacker.unpackArguments(i, args),
      root: root === undefined ? undefined : unpacker.unpackRoot(i, root),
      props: props === undefined ? undefined : this.#readProps(props, i),
      attributes:
        attributes === undefined ? undefined : this.#readAttributes(attributes, fields, i),
      lock: INTEGRITY.get(integrity)?.lock,
    };
  }

  /**
   * @param {unknown} props
   * @param {number} i
   */
  #readProps(props, i) {
    const cursor = this.#cursor.at('steps', i, 'props');
    const internal = Object.keys(cursor.object(props)).find((key) => INTERNAL_NAMES.includes(key));
    if (internal !== undefined) throw cursor.refuse(`cannot set ${internal}`);
    return this.unpacker.unpackFields(i, 'props', props);
  }

  /**
   * @param {unknown} attributes
   * @param {AnyObject} fields
   * @param {number} i
   */
  #readAttributes(attributes, fields, i) {
    const cursor = this.#cursor;
    const entries = Object.entries(cursor.at('steps', i, 'attributes').object(attributes));
    return new Map(
      entries.map(([name, given]) => {
        const off = { ...cursor.at('steps', i, 'attributes', name).object(given, ATTRIBUTES) };
        if (!Object.hasOwn(fields, name)) throw cursor.refuse('is not about a field');
        if (Object.values(off).some((value) => value !== false))
          throw cursor.refuse('can only set attributes to false');
        return [name, off];
      }),
    );
  }
}

/** @param {unknown} given */
function collectionOf(given) {
  const scope = scopeOf(given);
  if (scope instanceof Collection) return scope;
  throw refusal(`the second argument should be a collection of types, not ${describe(given)}`);
}

module.exports = { Reading };
