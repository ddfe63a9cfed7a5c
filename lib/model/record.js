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
 * What a step is built on: an instance's record or, for a root, a root parent. In both cases `self`
 * is the object that users see.
 * @typedef {InstanceRecord | RootParent} Parent
 */

/**
 * What only some instances have; kept apart so that the others do not pay for it.
 * @typedef {object} Details
 * @property {AnyObject} [props] what `getProps` gives
 * @property {Site} [site] where the instance was made, under `submitStack`
 * @property {native.MergePlan} [plan] of the merge or fork that made it
 * @property {boolean} [isDeferred] it was made asynchronously
 * @property {boolean} [hasLookalikes] a scaffold saw several candidates for the instance
 * @property {AnyObject} [subject] on an errored instance: the instance that has its chain
 * @property {AnyObject} [facts] on an errored instance: what its props start with
 * @property {Failure} [failure] set if the step failed. Three records share it: those of the
 *   errored instance, of its blank subject, and of the instance that the handler was run for
 */

/**
 * @typedef {object} Failure
 * @property {unknown} thrown
 * @property {Error | undefined} errored absent if the thrown value was rethrown unwrapped
 * @property {InstanceRecord | undefined} handlerRecord of the instance that the handler was run
 *   for. Absent if the step failed before its handler ran
 * @property {boolean} [isAmbiguous] one error ended several steps, of which this is only the last
 */

/**
 * The owner of an instance's prototypes: its layers, or a scaffold while its class is starting.
 * @typedef {object} PrototypeOwner
 * @property {Layers} layers
 * @property {(prototype: object) => boolean} includes
 * @property {(object: object) => InstanceRecord} recordFor
 */

const MAX_DEPTH = native.maxDepth();
/** Ends a walk along a prototype chain, which a Proxy could make endless. */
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
     * The instance. For a class it is unknown until the constructor uses or returns `this`.
     * @type {any}
     */
    this.self = undefined;
    /** Whether the handler returned a wrapper, such as a Proxy, around the object that it filled. */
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
   * Whether only the types of the earlier steps are known. That happens behind a Proxy, which hides
   * the private field with a flat instance's record. The timestamp is then unknown too.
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

/** Stores a record in a private field: a `WeakMap` entry would cost hundreds of times more. */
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
 * Attaches `record` to `instance`, which must not have one yet.
 * @param {object} instance
 * @param {InstanceRecord} record
 * @returns {any} the instance
 */
function stamp(instance, record) {
  return (record.self = new RecordStamp(instance, record));
}

/**
 * Marks a `constructor` with its layers or scaffold, so that a prototype can lead back to them.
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
 * Whether `object` is an instance, or a wrapper of one. It is false for an instance's prototype,
 * and for a copy that was created with that prototype.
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
    // A data field named `constructor` must not make its holder pass for a layer.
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
 * An errored instance inherits from its error's class. This gives the instance that has its chain.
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
