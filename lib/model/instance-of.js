'use strict';

// Makes `instanceof` work for types, handlers and their base classes. The language's own check
// would fail, because an instance has copies of their members and not their prototypes.

const { isBuiltIn } = require('../native/functions.js');
const { Stamp, isObject } = require('../support/values.js');
const { ownerOfConstructor, recordOf } = require('./record.js');

/** @import { Type } from '../registry/type.js' */
/** @import { Members } from './members.js' */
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
  for (; record !== undefined; record = record.previous) {
    if (record.type === type) return true;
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
  return (
    hasStepOf(record, type) || (type.isBaseClass && isInstanceOfClass(value, type.publicObject))
  );
}

/**
 * @param {unknown} value
 * @param {Type['collection']} collection
 */
function isInstanceOfCollection(value, collection) {
  for (let record = recordOf(value); record !== undefined; record = record.previous) {
    if (record.type.collection === collection) return true;
  }
  return PromisedType.of(value)?.collection === collection;
}

/**
 * Whether a step of `value` took its members from `constructor` or a subclass of it.
 * @param {unknown} value
 * @param {Function} constructor
 */
function isInstanceOfClass(value, constructor) {
  const { prototype } = constructor;
  const ownType = ownerOfConstructor(constructor)?.layers.type;
  for (let record = recordOf(value); record !== undefined; record = record.previous) {
    const { type, handler, members } = record.layers;
    if (type === ownType || handler.run === constructor || members.prototype === prototype)
      return true;
    if (isObject(prototype) && isPrototypeOf.call(prototype, members.prototype)) return true;
    if (type.factory && members.bases.includes(prototype)) return true;
  }
  return false;
}

/**
 * The key of a function, on every instance, that answers `instance instanceof Class`. Several
 * copies of this package may patch one base class, so the symbol is a global one.
 */
const STANDS_FOR = Symbol.for('mnemonica.standsFor');

const ordinaryHasInstance = Function.prototype[Symbol.hasInstance];

/**
 * @this {Function}
 * @param {unknown} value
 */
function hasInstance(value) {
  if (!isObject(value)) return false;
  if (isObject(this.prototype) && ordinaryHasInstance.call(this, value)) return true;
  // Check with `in` first: reading from somebody else's Proxy may throw, or return anything.
  const standsFor = STANDS_FOR in value && value[STANDS_FOR];
  return typeof standsFor === 'function' && standsFor(value, this) === true;
}
Object.defineProperty(hasInstance, STANDS_FOR, { value: true });

const HAS_INSTANCE = { value: hasInstance, configurable: true };

/**
 * Gives a constructor our `Symbol.hasInstance`, unless it already has a custom one.
 * @param {Function} constructor
 * @returns {boolean} whether it now recognises our instances
 */
function patchInstanceOf(constructor) {
  const current = constructor[Symbol.hasInstance];
  if (current === hasInstance || (isObject(current) && STANDS_FOR in current)) return true;
  // The constructor may be of another realm, whose ordinary method is not the same as ours.
  const isOrdinary = current === ordinaryHasInstance || isBuiltIn(current);
  return isOrdinary && Reflect.defineProperty(constructor, Symbol.hasInstance, HAS_INSTANCE);
}

/**
 * Built-in classes are skipped: they are not ours to change, and never test `this instanceof`.
 * @param {Members} members
 */
function patchBaseClasses(members) {
  if (members.areClassesPatched) return;
  members.areClassesPatched = true;
  for (const prototype of members.bases) {
    const constructor = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
    if (typeof constructor !== 'function' || isBuiltIn(constructor)) continue;
    if (!patchInstanceOf(constructor)) members.hasUnpatchedBase = true;
  }
}

module.exports = {
  STANDS_FOR,
  hasInstance,
  patchInstanceOf,
  patchBaseClasses,
  PromisedType,
  hasStepOf,
  isInstanceOfType,
  isInstanceOfClass,
  isInstanceOfCollection,
};
