'use strict';

const { errors } = require('../errors/classes.js');
const native = require('../native/runtime.js');
const { isProxy } = require('../support/host.js');
const { Stamp, isObject } = require('../support/values.js');

/** @import { Layers } from './layers.js' */
/** @import { RootParent } from './roots/root-parent.js' */
/** @import { Site } from '../errors/stack.js' */
/** @import { Type } from '../registry/type.js' */
/** @import { AnyObject } from '../support/values.js' */

/**
 * What a step is built on: the record of an instance or, for a root, a root parent. Either way,
 * its `self` is the object that users see.
 * @typedef {InstanceRecord | RootParent} Parent
 */

/**
 * What only some instances have; kept apart so that the others do not pay for it.
 * @typedef {object} Details
 * @property {AnyObject} [props] what `getProps` gives
 * @property {Site} [site] where the instance was made, under `submitStack`
 * @property {native.MergePlan} [plan] of the merge or fork that made it
 * @property {boolean} [isDeferred] it was made asynchronously
 * @property {boolean} [hasLookalikes] a scaffold has seen more than one object that could be it
 * @property {AnyObject} [subject] of an errored instance: the instance that it stands for
 * @property {Failure} [failure] of a step that failed: shared by its errored instance, the blank
 *   subject of that, and the instance that the handler was run for
 */

/**
 * @typedef {object} Failure
 * @property {unknown} thrown
 * @property {Error | undefined} errored none if what was thrown went on as it was
 * @property {InstanceRecord | undefined} attempt none if the step failed before its handler
 * @property {boolean} [isAmbiguous] one error ended several steps, of which this is only the last
 */

/**
 * What the prototypes behind an instance belong to: its layers or, until it is caught, a scaffold.
 * @typedef {object} PrototypeOwner
 * @property {Layers} layers
 * @property {(prototype: object) => boolean} includes
 * @property {(object: object) => InstanceRecord} recordFor
 */

const MAX_DEPTH = native.maxDepth();
/** Only a Proxy can fake a longer prototype chain. */
const MAX_PROTOTYPES = native.maxPrototypes();

/** What the library remembers about one instance. */
class InstanceRecord {
  /**
   * @param {Layers} layers
   * @param {Parent} parent
   * @param {unknown[] | undefined} args `undefined` if they are not known
   * @param {number} timestamp
   */
  constructor(layers, parent, args, timestamp) {
    /** @type {Type} */
    this.type = layers.type;
    this.layers = layers;
    this.parent = parent;
    /** @type {number} */
    this.depth = parent.depth + 1;
    /** @type {boolean} */
    this.followsError = parent.isErrored;
    this.args = args;
    this.timestamp = timestamp;
    /**
     * The instance; unknown until a class's constructor shows or returns it.
     * @type {any}
     */
    this.self = undefined;
    /** `self` is not the object that the handler filled, but stands in front of it. */
    this.isWrapper = false;
    /**
     * The layers that this instance's chained children share.
     * @type {Layers | Map<Type, Layers> | undefined}
     */
    this.childLayers = undefined;
    /** @type {Details | undefined} */
    this.details = undefined;
    if (this.depth > MAX_DEPTH) throw tooDeep(layers.type);
  }

  /**
   * The step before this one, unless this is a root.
   * @returns {InstanceRecord | undefined}
   */
  get previous() {
    return this.depth > 1 ? /** @type {InstanceRecord} */ (this.parent) : undefined;
  }

  /** The parent of the chain's root. */
  get rootParent() {
    let parent = this.parent;
    while (parent instanceof InstanceRecord) parent = parent.parent;
    return parent;
  }

  /** Whether there is an error in the chain. */
  get isErrored() {
    return this.followsError || this.details?.subject !== undefined;
  }

  /**
   * Whether nothing but the types is known of the steps before this one. A flat instance has its
   * history in its record alone, which a Proxy hides, and the timestamp with it.
   */
  get hidesHistory() {
    return Number.isNaN(this.timestamp) && this.depth > 1 && this.type.options.flat;
  }

  /** A record of the same step, for another object. */
  copy() {
    const copy = new InstanceRecord(this.layers, this.parent, this.args, this.timestamp);
    copy.isWrapper = true;
    return copy;
  }
}

/** @param {Type} type */
function tooDeep({ name }) {
  return new errors.WRONG_MODIFICATION_PATTERN(
    `[ ${name} ] would pass the limit of ${MAX_DEPTH} steps in one chain`,
  );
}

/** A `WeakMap` entry costs hundreds of times what a private field does. */
class RecordStamp extends Stamp {
  #record;

  /**
   * @param {object} instance
   * @param {InstanceRecord} record
   */
  constructor(instance, record) {
    super(instance);
    this.#record = record;
  }

  /** @param {object} object */
  static read(object) {
    return #record in object ? object.#record : undefined;
  }
}

class OwnerStamp extends Stamp {
  #owner;

  /**
   * @param {Function} constructor
   * @param {PrototypeOwner} owner
   */
  constructor(constructor, owner) {
    super(constructor);
    this.#owner = owner;
  }

  /** @param {unknown} value */
  static read(value) {
    return typeof value === 'function' && #owner in value ? value.#owner : undefined;
  }
}

const { read: ownRecordOf } = RecordStamp;
const { read: ownerOfConstructor } = OwnerStamp;

/**
 * Makes `instance`, which has no record yet, the one that `record` is about.
 * @param {object} instance
 * @param {InstanceRecord} record
 */
function stamp(instance, record) {
  record.self = new RecordStamp(instance, record);
  return record.self;
}

/**
 * Lets the prototypes be traced to their owner, through the `constructor` that they carry.
 * @param {Function} constructor
 * @param {PrototypeOwner} owner
 */
function stampConstructor(constructor, owner) {
  return new OwnerStamp(constructor, owner);
}

/**
 * The record of an instance, or of the nearest step in the chain of any other object.
 * @param {unknown} value
 * @returns {InstanceRecord | undefined}
 */
function recordOf(value) {
  if (!isObject(value)) return undefined;
  const found = ownRecordOf(value) ?? stepBehind(value);
  return found instanceof InstanceRecord ? found : found?.recordFor(value);
}

/**
 * Whether `object` is an instance, or wraps one. A prototype of an instance does not, and neither
 * does a copy that was made on that prototype.
 * @param {object} object
 */
function standsForInstance(object) {
  const record = recordOf(object);
  if (record === undefined) return false;
  return stepBehind(object) === record || (isProxy(object) && record.args !== undefined);
}

/**
 * The nearest instance in the chain of `object`, or the owner of the nearest layer.
 * @param {object} object
 * @returns {InstanceRecord | PrototypeOwner | undefined}
 */
function stepBehind(object) {
  let current = object;
  for (let left = MAX_PROTOTYPES; current !== null && left > 0; left--) {
    const record = ownRecordOf(current);
    if (record !== undefined) return record;
    const owner = ownerOfConstructor(
      Object.getOwnPropertyDescriptor(current, 'constructor')?.value,
    );
    // A field that happens to hold an instance's constructor does not make a layer.
    if (owner?.includes(current)) return owner;
    current = Object.getPrototypeOf(current);
  }
  return undefined;
}

/**
 * A record whose `self` is exactly `value`, which may be a Proxy of an instance or inherit from one.
 * @param {unknown} value
 */
function exactRecordOf(value) {
  const record = recordOf(value);
  if (record === undefined || record.self === value) return record;
  const standIn = record.copy();
  standIn.self = value;
  standIn.details = record.details;
  return standIn;
}

/**
 * An errored instance has the prototypes of its error. Its chain is that of its subject.
 * @param {object} object
 */
function subjectOf(object) {
  return ownRecordOf(object)?.details?.subject;
}

module.exports = {
  MAX_PROTOTYPES,
  InstanceRecord,
  stamp,
  stampConstructor,
  recordOf,
  standsForInstance,
  exactRecordOf,
  ownRecordOf,
  subjectOf,
  ownerOfConstructor,
};
