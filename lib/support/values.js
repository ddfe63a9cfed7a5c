'use strict';

const { isNativeError } = require('./host.js');

/** @typedef {Record<PropertyKey, any>} AnyObject */

/** Ends a walk along an error's prototypes, which a Proxy could make endless. */
const MAX_ERROR_CLASSES = 32;

/**
 * @param {unknown} value
 * @returns {value is AnyObject}
 */
function isObject(value) {
  return typeof value === 'object' ? value !== null : typeof value === 'function';
}

/**
 * Also true for the errors of another realm, which Jest's tests are full of.
 * @param {unknown} value
 * @returns {value is Error & AnyObject}
 */
function isError(value) {
  try {
    return isNativeError(value) || value instanceof Error || isForeignError(value);
  } catch {
    // Every operation on a revoked Proxy throws.
    return false;
  }
}

/**
 * An error of another realm that `Error` did not make, such as Node 20's or jsdom's `DOMException`.
 * @param {unknown} value
 */
function isForeignError(value) {
  let holder = isObject(value) ? Object.getPrototypeOf(value) : null;
  for (let left = MAX_ERROR_CLASSES; holder !== null && left > 0; left--) {
    const next = Object.getPrototypeOf(holder);
    if (next !== null && Object.getPrototypeOf(next) === null)
      return Object.hasOwn(holder, 'message') && holder.constructor?.name === 'Error';
    holder = next;
  }
  return false;
}

/**
 * Whether `object` ends its prototype chain, as `Object.prototype` does in any realm.
 * @param {object} object
 */
function isObjectPrototype(object) {
  return (
    Object.getPrototypeOf(object) === null &&
    typeof (/** @type {AnyObject} */ (object).isPrototypeOf) === 'function'
  );
}

/**
 * Whether `value` is what `{}` or `Object.create(null)` makes, in any realm.
 * @param {unknown} value
 * @returns {value is AnyObject}
 */
function isPlain(value) {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || isObjectPrototype(prototype);
}

/**
 * Compares two lists, and the lists in them, element by element.
 * @param {unknown[]} known
 * @param {unknown[]} other
 * @returns {boolean}
 */
function isSameList(known, other) {
  if (known.length !== other.length) return false;
  for (let i = 0; i < known.length; i++) {
    const a = known[i];
    const b = other[i];
    if (a === b || Object.is(a, b)) continue;
    if (!(Array.isArray(a) && Array.isArray(b) && isSameList(a, b))) return false;
  }
  return true;
}

/**
 * Stores an ordinary field in a plain object; a key `__proto__` stays data.
 * @param {AnyObject} object
 * @param {PropertyKey} key
 * @param {unknown} value
 */
function putField(object, key, value) {
  if (key === '__proto__') defineField(object, key, value);
  else object[key] = value;
}

/**
 * Makes an ordinary own field, whatever the prototypes have of that name.
 * @param {object} object
 * @param {PropertyKey} key
 * @param {unknown} value
 */
function defineField(object, key, value) {
  Object.defineProperty(object, key, {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });
}

/**
 * Makes an own property that `for...in` does not list.
 * @param {object} object
 * @param {PropertyKey} key
 * @param {unknown} value
 */
function defineHidden(object, key, value) {
  Object.defineProperty(object, key, {
    value,
    writable: true,
    enumerable: false,
    configurable: true,
  });
}

/**
 * Reads a property, and gives `undefined` if its getter throws. Callers are reporting a failure,
 * and a second error would replace the one that matters.
 * @param {object} object
 * @param {PropertyKey} key
 * @param {unknown} [receiver]
 * @returns {any}
 */
function readQuietly(object, key, receiver = object) {
  try {
    return Reflect.get(object, key, receiver);
  } catch {
    return undefined;
  }
}

/**
 * A base class whose subclasses add their private fields to the object they are given. It extends
 * `null` so that no other object is made first, only to be thrown away.
 */
class Stamp extends null {
  /** @param {object} object */
  constructor(object) {
    return object;
  }
}

module.exports = {
  isObject,
  isError,
  isObjectPrototype,
  isPlain,
  isSameList,
  putField,
  defineField,
  defineHidden,
  readQuietly,
  Stamp,
};
