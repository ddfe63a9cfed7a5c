'use strict';

const { INTERNAL_NAMES } = require('../../model/props.js');
const { recordOf } = require('../../model/record.js');
const native = require('../../native/runtime.js');
const { Collection } = require('../../registry/collection.js');
const { scopeOf } = require('../../registry/scope.js');
const { isPlain } = require('../../support/values.js');
const { Cursor } = require('../../values/unpack/cursor.js');
const { ATTRIBUTES, FORMATS, INTEGRITY, isGapMark } = require('../../values/format/tags.js');
const { readLoadingOptions } = require('../options.js');
const { describe, wrongArgument } = require('../../lineage/messages.js');
const { Links } = require('./links.js');
const { SnapshotOutline } = require('./outline.js');
const { StepReader } = require('./step-reader.js');

/** @import { Part } from '../../values/gaps/restored.js' */
/** @import { Type } from '../../registry/type.js' */
/** @import { AnyObject } from '../../support/values.js' */

/**
 * A step that has been checked, with values of its own.
 * @typedef {object} SavedStep
 * @property {number} position
 * @property {Type} type
 * @property {number} timestamp
 * @property {AnyObject} fields
 * @property {string[]} removed
 * @property {{ error: unknown } | undefined} failure
 * @property {unknown[] | undefined} args
 * @property {AnyObject | undefined} root
 * @property {AnyObject | undefined} props
 * @property {Map<string, PropertyDescriptor> | undefined} attributes
 * @property {((instance: object) => unknown) | undefined} lock
 * @property {boolean} isAmbiguous
 * @property {Part | undefined} part its values, if the format can have gaps
 * @property {Part | undefined} input those of them that are its arguments and its root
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
const STEP_KEYS_BY_FORMAT = [
  STEP_KEYS,
  [...STEP_KEYS, 'removed', 'error'],
  [...STEP_KEYS, 'removed', 'error', 'ambiguous'],
];

// Each flat step holds a copy of its parent's fields, so a small snapshot could fill any heap.
const FREE_COPIES = 1_000_000;
const COPIES_FOR_A_SAVED_ITEM = 100;

const { StepKind } = native;

/** A snapshot that has been checked in full, and the instances that are then made from it. */
class Loading {
  /**
   * The steps, by position. A ref has `undefined` here, because the caller supplies its instance.
   * @type {(SavedStep | undefined)[]}
   */
  #steps;
  /**
   * The instances, by position. Refs are here from the start, and the others once they are made.
   * @type {any[]}
   */
  instances = [];
  #cursor = new Cursor('snapshot');
  #collection;
  #options;
  #reader;
  #isList;

  /**
   * @param {unknown} snapshot
   * @param {unknown} collection
   * @param {unknown} options
   */
  constructor(snapshot, collection, options) {
    const cursor = this.#cursor;
    this.#collection = collectionOf(collection);
    this.outline = new SnapshotOutline(this.#collection);
    this.#options = readLoadingOptions(options);
    const given = cursor.object(snapshot);
    const { format } = given;
    if (!FORMATS.includes(format)) {
      const known = `${FORMATS.slice(0, -1).join(', ')} and ${FORMATS.at(-1)}`;
      throw wrongArgument(
        `unknown snapshot format ${describe(format)}: this version reads ${known}`,
      );
    }
    const { instances, steps, shared = [] } = cursor.only(given, SNAPSHOT_KEYS);
    const { length } = cursor.at('steps').array(steps);

    this.#isList = Array.isArray(instances);
    /** @param {unknown} position */
    const check = (position) => cursor.at('instances').position(position, 'steps', length);
    /** The positions of the steps that the snapshot was taken of. */
    this.wanted = this.#isList ? Array.from(instances, check) : [check(instances)];
    const stepKeys = STEP_KEYS_BY_FORMAT[format - 1];
    for (let i = 0; i < length; i++) {
      const step = cursor.at('steps', i).object(steps[i]);
      if (format > 1 && Object.hasOwn(step, 'ref')) this.#addLiveStep(step, i);
      else this.#addSavedStep(cursor.only(step, stepKeys), i, length);
    }
    /** Every step, each after its parent. */
    this.order = this.outline.restoreOrder();

    this.links = new Links(length);
    this.#reader = new StepReader(
      cursor,
      format,
      this.links,
      cursor.at('shared').array(shared),
      this.#options,
    );
    this.#steps = this.instances.map((live, i) => (live ? undefined : this.#readStep(steps[i], i)));
    // With this few steps the limit on copies cannot be exceeded.
    if (length > COPIES_FOR_A_SAVED_ITEM) this.#checkCopies();
    for (let i = 0; i < length; i++) if (!this.#steps[i]) this.provide(i, this.instances[i]);
  }

  /** Counts the fields that the flat steps will copy, as if each saved field were a new one. */
  #checkCopies() {
    /** @type {number[]} */
    const widths = Array.from(this.order, () => 0);
    /** @type {Set<string>} */
    const names = new Set();
    let copies = 0;
    let items = 0;
    for (const { position, type, fields, root } of this.savedSteps(this.order)) {
      const parent = this.outline.parents[position];
      const own = [...Object.keys(fields), ...(isPlain(root) ? Object.keys(root) : [])];
      for (const name of own) names.add(name);
      const inherited = parent >= 0 ? widths[parent] : 0;
      widths[position] = Math.min(inherited + own.length, names.size);
      items += 1 + own.length;
      if (type.options.flat) copies += inherited;
    }
    const limit = FREE_COPIES + COPIES_FOR_A_SAVED_ITEM * items;
    if (copies > limit)
      throw this.#cursor
        .at()
        .invalid(
          `is too wide: its flat steps would copy ${copies} fields, and the limit is ${limit}`,
        );
  }

  /**
   * The steps at these positions that have to be made.
   * @param {number[]} positions
   */
  savedSteps(positions) {
    const steps = [];
    for (const position of positions) {
      const step = this.#steps[position];
      if (step) steps.push(step);
    }
    return steps;
  }

  /**
   * What a step is to be built on.
   * @param {SavedStep} step
   */
  parentOf({ position, type, root }) {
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
    this.links.provide(position, instance);
  }

  /** The instances that the snapshot was taken of: one, or a list. */
  get result() {
    const { wanted, instances } = this;
    return this.#isList ? wanted.map((position) => instances[position]) : instances[wanted[0]];
  }

  /**
   * @param {AnyObject} step
   * @param {number} i
   * @param {number} stepCount
   */
  #addSavedStep({ type, parent, args, error }, i, stepCount) {
    const found = this.#savedType(type, i);
    const cursor = this.#cursor.at('steps', i, 'parent');
    const position = parent === null ? -1 : cursor.position(parent, 'steps', stepCount);
    const kind = args === undefined ? StepKind.Fields : StepKind.Arguments;
    this.outline.add(found, position, error === undefined ? kind : StepKind.Failure);
    this.instances.push(undefined);
  }

  /**
   * @param {AnyObject} step
   * @param {number} i
   */
  #addLiveStep(step, i) {
    const cursor = this.#cursor.at('steps', i);
    const { ref } = cursor.only(step, ['ref']);
    const instance = cursor.supplied('ref', this.#options.refs, ref);
    const type = recordOf(instance)?.type;
    if (type === undefined)
      throw cursor.invalid(
        `needs an instance as the ref ${describe(ref)}, not ${describe(instance)}`,
      );
    this.outline.add(type, -1, StepKind.Live);
    this.instances.push(instance);
  }

  /**
   * @param {unknown} saved the path in the snapshot
   * @param {number} i
   */
  #savedType(saved, i) {
    const cursor = this.#cursor.at('steps', i, 'type');
    if (typeof saved !== 'string') throw cursor.mismatch('the path of a type', saved);
    const path = renamed(saved, this.#options.renames);
    const type = this.#collection.typeAtPath(path);
    if (type !== undefined) return type;
    const name = describe(saved) + (path === saved ? '' : `, renamed ${describe(path)}`);
    throw cursor.invalid(
      `is the unknown type ${name}: define it in the collection, or give its new path in rename`,
    );
  }

  /**
   * @param {AnyObject} step
   * @param {number} i
   * @returns {SavedStep}
   */
  #readStep(step, i) {
    const { timestamp, fields, removed, error, args, root, props, attributes, integrity } = step;
    const cursor = this.#cursor;
    const { outline } = this;
    const reader = this.#reader;
    const type = outline.types[i];
    if (timestamp !== null && !Number.isFinite(timestamp))
      throw cursor.at('steps', i, 'timestamp').mismatch('a number or null', timestamp);
    if (root !== undefined && outline.parents[i] >= 0)
      throw cursor.at('steps', i).invalid('has both a parent and a root');
    if (removed !== undefined && error !== undefined)
      throw cursor.at('steps', i).invalid('has both removed fields and an error');
    if (removed !== undefined && !type.options.flat)
      throw cursor.at('steps', i).invalid(`removes fields, but ${type.path} is not a flat type`);
    if (integrity !== undefined && !INTEGRITY.has(integrity))
      throw cursor
        .at('steps', i, 'integrity')
        .mismatch([...INTEGRITY.keys()].join(' or '), integrity);
    if (step.ambiguous !== undefined && (step.ambiguous !== true || error === undefined))
      throw cursor.at('steps', i, 'ambiguous').invalid('can only be true, in a step that failed');
    const parts = reader.startStep(i, error !== undefined);
    return {
      position: i,
      type,
      timestamp: timestamp ?? NaN,
      fields: reader.unpackFields('fields', fields),
      removed:
        removed === undefined
          ? []
          : cursor.at('steps', i, 'removed').names(removed).map(reader.nameOf),
      failure: error === undefined ? undefined : reader.unpackFailure(error),
      args: args === undefined ? undefined : reader.unpackArguments(args),
      root: root === undefined ? undefined : reader.unpackRoot(root),
      props: props === undefined ? undefined : this.#readProps(props, i),
      attributes:
        attributes === undefined ? undefined : this.#readAttributes(attributes, fields, i),
      lock: INTEGRITY.get(integrity)?.lock,
      isAmbiguous: step.ambiguous === true,
      part: parts?.part,
      input: parts?.input,
    };
  }

  /**
   * @param {unknown} props
   * @param {number} i
   */
  #readProps(props, i) {
    const cursor = this.#cursor.at('steps', i, 'props');
    const internal = Object.keys(cursor.object(props))
      .map(this.#reader.nameOf)
      .find((key) => INTERNAL_NAMES.includes(key));
    if (internal !== undefined) throw cursor.invalid(`cannot set ${internal}`);
    return this.#reader.unpackFields('props', props);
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
        if (!Object.hasOwn(fields, name) || isGapMark(fields[name]))
          throw cursor.invalid('is not about a field');
        if (Object.values(off).some((value) => value !== false))
          throw cursor.invalid('can only set attributes to false');
        return [this.#reader.nameOf(name), off];
      }),
    );
  }
}

/**
 * Applies the longest matching rename. A rename also applies to the type's subtypes.
 * @param {string} path
 * @param {Map<string, string>} renames
 */
function renamed(path, renames) {
  if (renames.size === 0) return path;
  let longest = '';
  for (const old of renames.keys())
    if (old.length > longest.length && `${path}.`.startsWith(`${old}.`)) longest = old;
  return longest ? renames.get(longest) + path.slice(longest.length) : path;
}

/** @param {unknown} given */
function collectionOf(given) {
  const scope = scopeOf(given);
  if (scope instanceof Collection) return scope;
  throw wrongArgument(
    `the second argument should be a collection of types, not ${describe(given)}`,
  );
}

module.exports = { Loading };
