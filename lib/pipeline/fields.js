'use strict';

// Plain objects of fields: copying them, and finding what a step did to its copy.

const { defineField, putField } = require('../support/values.js');

/** @typedef {Record<PropertyKey, any>} Fields */
/** @typedef {{ fields: Fields, removed: PropertyKey[] | undefined }} Changes */

const { getOwnPropertySymbols, hasOwn } = Object;

/**
 * Several times faster than `Reflect.ownKeys`.
 * @param {Fields} fields
 * @returns {PropertyKey[]}
 */
function namesOf(fields) {
  const symbols = getOwnPropertySymbols(fields);
  return symbols.length === 0 ? Object.keys(fields) : [...Object.keys(fields), ...symbols];
}

/**
 * `Object.assign`, but a field named `__proto__` stays a field.
 * @param {Fields} target
 * @param {Fields} source
 */
function assignFields(target, source) {
  if (!hasOwn(source, '__proto__')) return Object.assign(target, source);
  const fields = { ...source };
  for (const name of Reflect.ownKeys(fields)) defineField(target, name, fields[name]);
  return target;
}

/**
 * A new object with the fields of both. A spread would do, but is slow on Node 20.
 * @param {Fields} first
 * @param {Fields} [second]
 * @returns {Fields}
 */
function mergeFields(first, second) {
  const hasProto = hasOwn(first, '__proto__') || (second && hasOwn(second, '__proto__'));
  if (hasProto) return { ...first, ...second };
  const copy = Object.assign({}, first);
  return second ? Object.assign(copy, second) : copy;
}

/**
 * A copy with only some fields.
 * @param {Fields} source
 * @param {readonly PropertyKey[]} names
 */
function pickFields(source, names) {
  /** @type {Fields} */
  const picked = {};
  for (const name of names) if (hasOwn(source, name)) putField(picked, name, source[name]);
  return picked;
}

/**
 * A copy without some fields. After a `delete`, V8 would be slow to copy the object.
 * @param {Fields} source
 * @param {readonly PropertyKey[]} names
 */
function omitFields(source, names) {
  const kept = namesOf(source).filter((name) => !names.includes(name));
  return pickFields(source, kept);
}

/**
 * What was assigned to `copy`, or deleted from it, since it was copied from `original`.
 * @param {Fields} copy
 * @param {Fields} original
 * @returns {Changes}
 */
function changesBetween(copy, original) {
  /** @type {Fields} */
  const fields = {};
  let kept = 0;
  // With kept history this runs for every step, and `for in` is faster than a list of the fields.
  for (const name in copy) {
    if (!hasOwn(copy, name)) continue;
    const value = copy[name];
    const isKept = hasOwn(original, name);
    if (isKept) kept++;
    if (!isKept || !Object.is(value, original[name])) putField(fields, name, value);
  }
  for (const name of getOwnPropertySymbols(copy)) {
    if (hasOwn(original, name)) kept++;
    if (!hasSame(original, name, copy[name])) putField(fields, name, copy[name]);
  }
  const earlier = namesOf(original);
  const removed = kept < earlier.length ? earlier.filter((name) => !hasOwn(copy, name)) : [];
  return { fields, removed: removed.length > 0 ? removed : undefined };
}

/**
 * @param {Fields} fields
 * @param {PropertyKey} name
 * @param {unknown} value
 */
function hasSame(fields, name, value) {
  return hasOwn(fields, name) && Object.is(fields[name], value);
}

module.exports = {
  assignFields,
  changesBetween,
  hasSame,
  mergeFields,
  namesOf,
  omitFields,
  pickFields,
};
