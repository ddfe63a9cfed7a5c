'use strict';

// Plain objects of fields: copying them, and finding what a step did to its copy.

const { defineField, putField } = require('../support/values.js');

/** @typedef {Record<PropertyKey, any>} Fields */
/** @typedef {{ fields: Fields, removed: PropertyKey[] | undefined }} Changes */

const { getOwnPropertySymbols, hasOwn } = Object;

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
  const kept = Reflect.ownKeys(source).filter((name) => !names.includes(name));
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
  let deleted = 0;
  // oxlint-disable-next-line no-unused-vars -- counting in this way allocates nothing
  for (const _ in original) deleted++;
  for (const name in copy) {
    const value = copy[name];
    const isSame = value === original[name] && value !== undefined && value !== 0;
    if (isSame || hasSame(original, name, value)) deleted--;
    else {
      if (hasOwn(original, name)) deleted--;
      putField(fields, name, value);
    }
  }
  for (const symbol of getOwnPropertySymbols(copy))
    if (!hasSame(original, symbol, copy[symbol])) fields[symbol] = copy[symbol];
  const names = deleted === 0 ? getOwnPropertySymbols(original) : Reflect.ownKeys(original);
  const removed = names.length > 0 ? names.filter((name) => !hasOwn(copy, name)) : names;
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

module.exports = { assignFields, changesBetween, hasSame, omitFields, pickFields };
