'use strict';

/** @typedef {Record<PropertyKey, any>} Dictionary */

/**
 * @param {unknown} value
 * @returns {value is Dictionary}
 */
const isObject = (value) => typeof value === 'object' && value !== null;

/**
 * Like `Object.entries`, with the symbol keys.
 * @param {object} [object]
 * @returns {[string | symbol, any][]}
 */
function entriesOf(object) {
  const copy = /** @type {Dictionary} */ ({ ...object });
  return Reflect.ownKeys(copy).map((key) => [key, copy[key]]);
}

/**
 * Copies own properties. Accessors stay accessors, and the copies of frozen ones can be changed.
 * @param {object} target
 * @param {object} source
 * @param {PropertyKey[]} [except]
 */
function copyMembers(target, source, except = []) {
  for (const key of Reflect.ownKeys(source)) {
    if (except.includes(key)) continue;
    const member = { ...Object.getOwnPropertyDescriptor(source, key), configurable: true };
    if ('value' in member) member.writable = true;
    Object.defineProperty(target, key, member);
  }
}

module.exports = { isObject, entriesOf, copyMembers };
