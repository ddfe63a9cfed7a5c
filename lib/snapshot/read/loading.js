'use strict';

const { askCore } = require('../../errors/classes.js');
const { INTERNAL_NAMES } = require('../../model/props.js');
const { recordOf } = require('../../model/record.js');
const native = require('../../native/runtime.js');
const { Collection } = require('../../registry/collection.js');
const { scopeOf } = require('../../registry/scope.js');
const { Answers } = require('../../support/answers.js');
const { isPlain } = require('../../support/values.js');
const { Cursor } = require('./cursor.js');
const { ATTRIBUTES, FORMATS, INTEGRITY, isGapMark } = require('../values/format.js');
const { pathOf, typeAtPath } = require('../values/types.js');
const { readLoadingOptions } = require('../options.js');
const { describe, refusal } = require('../../lineage/refusals.js');
const { Unpacker } = require('./unpacker.js');

/** @import { Part } from '../gaps/gaps.js' */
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

const MAX_REMEMBERED_STEPS = 128;
/** @type {Answers<number[]>} */
const orders = new Answers();

const { StepKind } = native;

/** A snapshot that has been checked in full, and the instances that are then made from it. */
class Loading {
  /** @type {native.SnapshotOutline} */
  outline = { types: [], typeIndices: [], parents: [], kinds: [] };
  /**
   * By position. A step that is one of the refs is not among them: its instance is there already.
   * @type {(SavedStep | undefined)[]}
   */
  steps = [];
  /** @type {object[]} */
  instances;
  /**
   * The types of `outline`.
   * @type {Type[]}
   */
  #types = [];
  #cursor = new Cursor();
  /** @type {Map<unknown, number>} */
  #typeIndices = new Map();
  #collection;
  #options;
  #isList;

  /**
   * @param {unknown} snapshot
   * @param {unknown} collection
   * @param {unknown} options
   */
  constructor(snapshot, collection, options) {
    const cursor = this.#cursor;
    this.#collection = collectionOf(collection);
    this.#options = readLoadingOptions(options);
    const { format } = cursor.object(snapshot);
    if (!FORMATS.includes(format)) {
      const known = `${FORMATS.slice(0, -1).join(', ')} and ${FORMATS.at(-1)}`;
      throw refusal(`unknown snapshot format ${describe(format)}: this version reads ${known}`);
    }
    const { instances, steps, shared = [] } = cursor.object(snapshot, SNAPSHOT_KEYS);
    const { length } = cursor.at('steps').array(steps);

    this.#isList = Array.isArray(instances);
    /** @param {unknown} position */
    const check = (position) => cursor.at('instances').position(position, 'steps', length);
    /** The positions of the steps that the snapshot was taken of. */
    this.wanted = this.#isList ? Array.from(instances, check) : [check(instances)];
    const stepKeys = STEP_KEYS_BY_FORMAT[format - 1];
    /** @type {Map<number, object>} */
    const live = new Map();
    for (let i = 0; i < length; i++) {
      const step = cursor.at('steps', i).object(steps[i]);
      if (format > 1 && Object.hasOwn(step, 'ref')) live.set(i, this.#addLiveStep(step, i));
      else this.#addToOutline(cursor.object(step, stepKeys), i, length);
    }
    /** Every step, each after its parent. */
    this.order = this.#orderOfSteps();

    this.unpacker = new Unpacker(format, length, cursor.at('shared').array(shared), this.#options);
    for (let i = 0; i < length; i++)
      this.steps.push(live.has(i) ? undefined : this.#readStep(steps[i], i));
    // With this few steps the limit on copies cannot be exceeded.
    if (length > COPIES_FOR_A_SAVED_ITEM) this.#checkCopies();
    this.instances = this.order.map(() => /** @type {any} */ (undefined));
    for (const [position, instance] of live) this.provide(position, instance);
  }

  /** Has Rust check the outline and order its steps. Cached, since rows of one file mostly share it. */
  #orderOfSteps() {
    const { outline } = this;
    const { types, typeIndices, parents, kinds } = outline;
    const ask = () => askCore(() => native.restoreOrder(outline));
    if (parents.length > MAX_REMEMBERED_STEPS) return ask();
    let question = '';
    for (let i = 0; i < parents.length; i++) {
      const { path, requiredParent } = types[typeIndices[i]];
      const rules = (path ? 'p' : '') + (requiredParent ? 'r' : '');
      question += `${this.#types[typeIndices[i]].serial}${rules} ${parents[i]} ${kinds[i]},`;
    }
    return orders.get(question) ?? orders.remember(question, ask());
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
        .refuse(
          `is too wide: its flat steps would copy ${copies} fields, and the limit is ${limit}`,
        );
  }

  /**
   * The steps at these positions that have to be made.
   * @param {number[]} positions
   */
  savedSteps(positions) {
    return positions.map((position) => this.steps[position]).filter((step) => step !== undefined);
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
    this.unpacker.provide(position, instance);
  }

  /** The instances that the snapshot was taken of: one, or a list. */
  get result() {
    const wanted = this.wanted.map((position) => this.instances[position]);
    return this.#isList ? wanted : wanted[0];
  }

  /**
   * @param {AnyObject} step
   * @param {number} i
   * @param {number} stepCount
   */
  #addToOutline({ type, parent, args, error }, i, stepCount) {
    const cursor = this.#cursor;
    const { typeIndices, parents, kinds } = this.outline;
    typeIndices.push(this.#typeIndices.get(type) ?? this.#addSavedType(type, i));
    cursor.at('steps', i, 'parent');
    parents.push(parent === null ? -1 : cursor.position(parent, 'steps', stepCount));
    if (error !== undefined) kinds.push(StepKind.Failure);
    else kinds.push(args === undefined ? StepKind.Fields : StepKind.Arguments);
  }

  /**
   * @param {AnyObject} step
   * @param {number} i
   * @returns {object} its instance
   */
  #addLiveStep(step, i) {
    const cursor = this.#cursor.at('steps', i);
    const { ref } = cursor.object(step, ['ref']);
    const instance = cursor.supplied('ref', this.#options.refs, ref);
    const type = recordOf(instance)?.type;
    if (type === undefined)
      throw cursor.refuse(
        `needs an instance as the ref ${describe(ref)}, not ${describe(instance)}`,
      );
    // A type of the same name in another collection must not satisfy `strictChain`.
    const path = typeAtPath(this.#collection, type.path) === type ? type.path : '';
    const { typeIndices, parents, kinds } = this.outline;
    typeIndices.push(this.#addType(type, { path }));
    parents.push(-1);
    kinds.push(StepKind.Live);
    return /** @type {object} */ (instance);
  }

  /**
   * @param {unknown} saved the path in the snapshot
   * @param {number} i
   */
  #addSavedType(saved, i) {
    const cursor = this.#cursor.at('steps', i, 'type');
    if (typeof saved !== 'string') throw cursor.mismatch('the path of a type', saved);
    const path = renamed(saved, this.#options.renames);
    const type = typeAtPath(this.#collection, path);
    if (type === undefined) {
      const name = describe(saved) + (path === saved ? '' : `, renamed ${describe(path)}`);
      throw cursor.refuse(
        `is the unknown type ${name}: define it in the collection, or give its new path in rename`,
      );
    }
    const requiredParent = type.options.strictChain
      ? type.parent && pathOf(type.parent)
      : undefined;
    const index = this.#addType(type, { path, requiredParent });
    this.#typeIndices.set(saved, index);
    return index;
  }

  /**
   * @param {Type} type
   * @param {native.OutlineType} outlined
   */
  #addType(type, outlined) {
    this.outline.types.push(outlined);
    return this.#types.push(type) - 1;
  }

  /**
   * @param {AnyObject} step
   * @param {number} i
   * @returns {SavedStep}
   */
  #readStep(step, i) {
    const { timestamp, fields, removed, error, args, root, props, attributes, integrity } = step;
    const cursor = this.#cursor;
    const { unpacker, outline } = this;
    const type = this.#types[outline.typeIndices[i]];
    if (timestamp !== null && !Number.isFinite(timestamp))
      throw cursor.at('steps', i, 'timestamp').mismatch('a number or null', timestamp);
    if (root !== undefined && outline.parents[i] >= 0)
      throw cursor.at('steps', i).refuse('has both a parent and a root');
    if (removed !== undefined && error !== undefined)
      throw cursor.at('steps', i).refuse('has both removed fields and an error');
    if (removed !== undefined && !type.options.flat)
      throw cursor.at('steps', i).refuse(`removes fields, but ${type.path} is not a flat type`);
    if (integrity !== undefined && !INTEGRITY.has(integrity))
      throw cursor
        .at('steps', i, 'integrity')
        .mismatch([...INTEGRITY.keys()].join(' or '), integrity);
    if (step.ambiguous !== undefined && (step.ambiguous !== true || error === undefined))
      throw cursor.at('steps', i, 'ambiguous').refuse('can only be true, in a step that failed');
    const parts = unpacker.startStep(i, error !== undefined);
    return {
      position: i,
      type,
      timestamp: timestamp ?? NaN,
      fields: unpacker.unpackFields('fields', fields),
      removed:
        removed === undefined
          ? []
          : cursor.at('steps', i, 'removed').names(removed).map(unpacker.nameOf),
      failure: error === undefined ? undefined : unpacker.unpackFailure(error),
      args: args === undefined ? undefined : unpacker.unpackArguments(args),
      root: root === undefined ? undefined : unpacker.unpackRoot(root),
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
      .map(this.unpacker.nameOf)
      .find((key) => INTERNAL_NAMES.includes(key));
    if (internal !== undefined) throw cursor.refuse(`cannot set ${internal}`);
    return this.unpacker.unpackFields('props', props);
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
          throw cursor.refuse('is not about a field');
        if (Object.values(off).some((value) => value !== false))
          throw cursor.refuse('can only set attributes to false');
        return [this.unpacker.nameOf(name), off];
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
  let longest = '';
  for (const old of renames.keys())
    if (old.length > longest.length && `${path}.`.startsWith(`${old}.`)) longest = old;
  return longest ? renames.get(longest) + path.slice(longest.length) : path;
}

/** @param {unknown} given */
function collectionOf(given) {
  const scope = scopeOf(given);
  if (scope instanceof Collection) return scope;
  throw refusal(`the second argument should be a collection of types, not ${describe(given)}`);
}

module.exports = { Loading };
