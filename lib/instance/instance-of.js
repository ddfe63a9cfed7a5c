'use strict';

const { Stamp, isObject } = require('../values.js');
const { pairOfConstructor, recordOf } = require('./record.js');

/** @import { Type } from '../registry/type.js' */
/** @import { InstanceRecord } from './record.js' */

const { isPrototypeOf } = Object.prototype;

/** Marks the promise of an instance with the type that it will have. */
class PromisedType extends Stamp {
  #type;

  /**
   * @param {Promise<unknown>} promise
   * @param {Type} type
   */
  constructor(promise, type) {
    super(promise);
    this.#type = type;
  }

  /** @param {unknown} value */
  static of(value) {
    return isObject(value) && #type in value ? value.#type : undefined;
  }
}

/**
 * Whether the step of `record`, or one before it, has the type.
 * @param {InstanceRecord | undefined} record
 * @param {Type} type
 */
function hasStepOf(record, type) {
  for (; record !== undefined; record = record.pair.above) {
    if (record.pair.type === type) return true;
  }
  return false;
}

/**
 * @param {unknown} value
 * @param {Type} type
 */
function isInstanceOfType(value, type) {
  const record = recordOf(value);
  if (record === undefined) return PromisedType.of(value) === type;
  return hasStepOf(record, type) || (type.isBaseClass && isInstanceOfClass(value, type.facade));
}

/**
 * Whether a step of `value` took its members from `constructor` or a subclass of it.
 * @param {unknown} value
 * @param {Function} constructor
 */
function isInstanceOfClass(value, constructor) {
  const { prototype } = constructor;
  const ownType = pairOfConstructor(constructor)?.type;
  for (let record = recordOf(value); record !== undefined; record = record.pair.above) {
    const { type, handler, members } = record.pair;
    if (type === ownType || handler.run === constructor || members.prototype === prototype)
      return true;
    if (isObject(prototype) && isPrototypeOf.call(prototype, members.prototype)) return true;
    if (type.factory && members.bases.includes(prototype)) return true;
  }
  return false;
}

module.exports = { PromisedType, hasStepOf, isInstanceOfType, isInstanceOfClass };
