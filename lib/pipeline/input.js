'use strict';

// Turns what a source gives into a row's first fields.

const { isObjectPrototype, isPlain } = require('../support/values.js');
const { api, values } = require('./core.js');
const { mergeFields } = require('./fields.js');
const { describe } = require('./messages.js');

/** @import { Fields } from './fields.js' */

const ADVICE = 'pass a plain object, such as what toObject() or toJSON() gives';

/**
 * The names under which a prototype chain has a getter or data, and whether any has a setter too.
 * @typedef {{ names: string[], hasSetter: boolean }} Inherited
 */

/** @type {WeakMap<object, Inherited>} */
const inheritedByPrototype = new WeakMap();

/** @param {unknown} input */
function isObjectOfFields(input) {
  return Object.prototype.toString.call(input) === '[object Object]';
}

/**
 * Throws if the input cannot be a row.
 * @param {any} input
 * @returns {{ fields: Fields, hasGaps: boolean }}
 */
function readInput(input) {
  if (!isObjectOfFields(input))
    throw new TypeError(`a row should be an object of fields, and is ${describe(input)}`);
  if (isPlain(input)) return { fields: mergeFields(input), hasGaps: false };
  if (api.getProps(input))
    return { fields: { ...api.utils.extract(input), ...input }, hasGaps: false };
  return readInstance(input);
}

/**
 * A copy has only the instance's own fields. What it inherits becomes a gap, so that a step which
 * reads it fails, and does not get `undefined`.
 * @param {Fields} input
 */
function readInstance(input) {
  const { names, hasSetter } = inheritedFrom(Object.getPrototypeOf(input));
  // An ORM's document keeps its data behind accessors. Its own fields are only its machinery.
  if (hasSetter && (typeof input.toObject === 'function' || typeof input.toJSON === 'function'))
    throw new TypeError(`the row is ${describe(input)}, whose fields are getters; ${ADVICE}`);
  const fields = mergeFields(input);
  const missing = names.filter((name) => !Object.hasOwn(fields, name));
  const fault = `is inherited by ${describe(input)}, and a row has only own fields; ${ADVICE}`;
  for (const name of missing) fields[name] = new (values().Gap)(name, fault, true);
  return { fields, hasGaps: missing.length > 0 };
}

/**
 * @param {object | null} prototype
 * @returns {Inherited}
 */
function inheritedFrom(prototype) {
  if (!prototype || isObjectPrototype(prototype)) return { names: [], hasSetter: false };
  const known = inheritedByPrototype.get(prototype);
  if (known) return known;
  const above = inheritedFrom(Object.getPrototypeOf(prototype));
  const own = Object.entries(Object.getOwnPropertyDescriptors(prototype)).filter(
    ([name, { get, value, enumerable }]) =>
      name !== '__proto__' && (get || (enumerable && typeof value !== 'function')),
  );
  const inherited = {
    names: [...above.names, ...own.map(([name]) => name)],
    hasSetter: above.hasSetter || own.some(([, { set }]) => set),
  };
  inheritedByPrototype.set(prototype, inherited);
  return inherited;
}

/**
 * What a failure shows of an input that cannot be a row.
 * @param {any} input
 * @returns {Fields}
 */
function remainsOf(input) {
  if (!isObjectOfFields(input)) return { input };
  try {
    return readInput(input).fields;
  } catch {
    return {};
  }
}

module.exports = { isObjectOfFields, readInput, remainsOf };
