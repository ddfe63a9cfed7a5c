'use strict';

const native = require('../native/runtime.js');
const { Stamp, isObject } = require('../values.js');

/** @import { Site } from '../errors/stack.js' */
/** @import { Type } from '../registry/type.js' */
/** @import { AnyObject } from '../values.js' */
/** @import { Base } from './base.js' */
/** @import { Pair } from './pair.js' */

/**
 * What a step is built on: the record of its parent instance or, for a root, a base.
 * @typedef {InstanceRecord | Base} Ground
 */

/**
 * What only some instances have; kept apart so that the others do not pay for it.
 * @typedef {object} Details
 * @property {AnyObject} [props] what `getProps` gives
 * @property {Site} [site] where the instance was made, under `submitStack`
 * @property {boolean} [isDeferred] it was made asynchronously
 * @property {AnyObject} [subject] of an errored instance: the instance that it stands for
 * @property {boolean} [isFailure] of an errored instance: a construction threw it
 */

/** Only a Proxy can fake a longer prototype chain. */
const MAX_LINKS = native.maxLinks();

/** What the library remembers about one instance. */
class InstanceRecord {
  /**
   * @param {Pair} pair
   * @param {unknown[] | undefined} args `undefined` if they are not known
   * @param {number} timestamp
   */
  constructor(pair, args, timestamp) {
    this.pair = pair;
    this.args = args;
    this.timestamp = timestamp;
    /**
     * The instance; unknown until a class's constructor shows or returns it.
     * @type {any}
     */
    this.self = undefined;
    /**
     * The layers that this instance's children share.
     * @type {Pair | Map<Type, Pair> | undefined}
     */
    this.pairs = undefined;
    /** @type {Details | undefined} */
    this.details = undefined;
  }

  /** Whether there is an error in the chain. */
  get isErrored() {
    return this.pair.isErrored || this.details?.subject !== undefined;
  }

  /** The parent instance, or the base of a root. */
  get parent() {
    return this.pair.ground.self;
  }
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

class PairStamp extends Stamp {
  #pair;

  /**
   * @param {Function} constructor
   * @param {Pair} pair
   */
  constructor(constructor, pair) {
    super(constructor);
    this.#pair = pair;
  }

  /** @param {unknown} value */
  static read(value) {
    return typeof value === 'function' && #pair in value ? value.#pair : undefined;
  }
}

const { read: ownRecordOf } = RecordStamp;
const { read: pairOfConstructor } = PairStamp;

/**
 * Makes `instance`, which has no record yet, the one that `record` is about.
 * @param {object} instance
 * @param {InstanceRecord} record
 */
function stamp(instance, record) {
  record.self = new RecordStamp(instance, record);
}

/**
 * Stamps what a class returned, unless that is an instance it made earlier. Asking first would
 * cost every new hidden class one more miss of an inline cache.
 * @param {object} instance
 * @param {InstanceRecord} record
 */
function stampIfNew(instance, record) {
  try {
    stamp(instance, record);
  } catch (error) {
    if (ownRecordOf(instance) === undefined) throw error;
  }
}

/**
 * Lets the layers be traced to their pair, through the `constructor` that they carry.
 * @param {Function} constructor
 * @param {Pair} pair
 */
function stampConstructor(constructor, pair) {
  return new PairStamp(constructor, pair);
}

/**
 * The record of an instance, or of the nearest step in the chain of any other object.
 * @param {unknown} value
 * @returns {InstanceRecord | undefined}
 */
function recordOf(value) {
  return isObject(value) ? (ownRecordOf(value) ?? recordBehind(value)) : undefined;
}

/** @param {object} object */
function recordBehind(object) {
  let link = object;
  for (
    let left = MAX_LINKS;
    link !== null && left > 0;
    link = Object.getPrototypeOf(link), left--
  ) {
    const record = ownRecordOf(link);
    if (record !== undefined) return record;
    const pair = pairOfConstructor(Object.getOwnPropertyDescriptor(link, 'constructor')?.value);
    // A field that happens to hold an instance's constructor does not make a layer.
    if (pair !== undefined && (link === pair.link || link === pair.layer))
      return recordInPair(object, pair);
  }
  return undefined;
}

/**
 * @param {object} object
 * @param {Pair} pair
 */
function recordInPair(object, pair) {
  const { record } = pair;
  // Shared layers belong to no one instance, and can tell only the type and the parent.
  if (record === undefined) return new InstanceRecord(pair, undefined, NaN);
  // A class makes its own `this`, which is first seen here if the constructor asks about it.
  if (record.self === undefined && Object.getPrototypeOf(object) === pair.layer)
    stamp(object, record);
  return record;
}

/**
 * The ground for children of exactly `value`, which may be a Proxy of an instance or inherit
 * from one.
 * @param {unknown} value
 */
function groundOf(value) {
  const record = recordOf(value);
  if (record === undefined || record.self === value) return record;
  const standIn = new InstanceRecord(record.pair, record.args, record.timestamp);
  standIn.self = value;
  standIn.details = record.details;
  return standIn;
}

module.exports = {
  MAX_LINKS,
  InstanceRecord,
  stamp,
  stampIfNew,
  stampConstructor,
  recordOf,
  groundOf,
  ownRecordOf,
  pairOfConstructor,
};
