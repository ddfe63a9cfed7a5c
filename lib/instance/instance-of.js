'use strict';

const { Stamp, isObject } = require('../values.js');
const { pairOfConstructor, recordOf } = require('./record.js');

/** @import { Type } from '../registry/type.js' */
/** @import { InstanceRecord } from './record.js' */

const ordinaryHasInstance = Function.prototype[Symbol.hasInstance];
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
  return record === undefined ? PromisedType.of(value) === type : hasStepOf(record, type);
}

/**
 * Whether a step of `value` took its members from `constructor` or a subclass of it.
 * @param {unknown} value
 * @param {Function} constructor
 */
function isInstanceOfClass(value, constructor) {
  const { prototype } = constructor;
  if (isObject(prototype) && ordinaryHasInstance.call(constructor, value)) return true;
  const ownType = pairOfConstructor(constructor)?.type;
  for (let record = recordOf(value); record !== undefined; record = record.pair.above) {
    const { type, handler, members } = record.pair;
    if (type === ownType || handler.run === constructor || members.prototype === prototype)
      return true;
    if (isObject(prototype) && isPrototypeOf.call(prototype, members.prototype)) return true;
  }
  return false;
}

const HAS_INSTANCE = {
  /**
   * @this {Function}
   * @param {unknown} value
   */
  value(value) {
    return isInstanceOfClass(value, this);
  },
  configurable: true,
};

/**
 * Keeps `instance instanceof Handler` true although the layers hold copies of the handler's
 * members and not its prototype. A function with its own idea of `instanceof` is left alone.
 * @param {Function} handler
 * @param {boolean} withBaseClasses
 */
function teachInstanceOf(handler, withBaseClasses) {
  let farthest = handler;
  // Static members are inherited, so teaching the farthest class teaches them all.
  while (withBaseClasses && isTeachable(Object.getPrototypeOf(farthest)))
    farthest = Object.getPrototypeOf(farthest);
  if (farthest[Symbol.hasInstance] === ordinaryHasInstance)
    Reflect.defineProperty(farthest, Symbol.hasInstance, HAS_INSTANCE);
}

/**
 * The language's own classes are not ours to change.
 * @param {unknown} candidate
 */
function isTeachable(candidate) {
  if (typeof candidate !== 'function' || !Object.isExtensible(candidate)) return false;
  return !/\{\s*\[native code\]\s*\}$/.test(Function.prototype.toString.call(candidate));
}

module.exports = { PromisedType, hasStepOf, isInstanceOfType, isInstanceOfClass, teachInstanceOf };
