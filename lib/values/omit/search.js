'use strict';

// Looks through values for the secrets that an error might quote.

const { ownRecordOf, recordOf } = require('../../model/record.js');
const { utf8Of } = require('../../support/bytes.js');
const { isArrayBuffer, isDate, isMap, isRegExp, isSet } = require('../../support/host.js');
const { isError, isObject } = require('../../support/values.js');
const { bytesOf, isData, isUrl } = require('../format/tags.js');
const { Gap } = require('../gaps/gap.js');
const { follow } = require('./paths.js');
const { SHORTEST } = require('./secrets.js');

/** @import { Paths } from './paths.js' */
/** @import { OmitRules } from './rules.js' */

/** How many values to search in something that is not saved. It may be a whole server. */
const MAX_SEARCHED = 2000;
/** Ends the search of plain data whose getters keep creating new objects. */
const MAX_DATA = 1_000_000;

/**
 * Visits the properties that `start` reaches, the nearest first, up to the limit.
 * @template S
 * @param {object} start
 * @param {S} startState
 * @param {(holder: object, key: PropertyKey, value: unknown, state: S) => S | undefined} visit
 *   returns the state with which to go into an object, or nothing to pass it by
 * @param {boolean} [isWhole] the limit does not count the plain data that `start` is made of
 */
function walk(start, startState, visit, isWhole = false) {
  const queue = [{ object: start, state: startState, isInData: isWhole }];
  let left = MAX_SEARCHED;
  let leftInData = MAX_DATA;
  for (const { object, state, isInData } of queue) {
    const isFree = isInData && isDataQuietly(object);
    if ((isFree ? leftInData : left) <= 0) continue;
    const [keys, values] = contentsOf(object);
    for (let i = 0; i < keys.length && (isFree ? leftInData-- : left--) > 0; i++) {
      const value = values[i];
      const next = visit(object, keys[i], value, state);
      if (next !== undefined && isObject(value))
        queue.push({ object: value, state: next, isInData: isFree });
    }
  }
}

/**
 * The values in the omitted places of `start`.
 * @param {object} start
 * @param {OmitRules} rules
 * @param {object} [options]
 * @param {Paths} [options.paths] that have led to `start`
 * @param {boolean} [options.isInError]
 * @param {{ has(object: unknown): boolean }} [options.searched] the objects to pass by
 * @param {boolean} [options.isWhole] as for `walk`
 */
function omittedIn(start, rules, { paths = rules.paths, isInError, searched, isWhole } = {}) {
  /** @type {unknown[]} */
  const omitted = [];
  /** @type {Set<object> | undefined} */
  let seen;
  walk(
    start,
    { paths, isInError: Boolean(isInError) || isError(start) },
    (holder, key, value, outer) => {
      const below = follow(outer.paths, key);
      if (rules.leavesOut(holder, key, below, outer.isInError)) return void omitted.push(value);
      if (!isObject(value) || Gap.is(value)) return undefined;
      if (below.length === 0 && (seen?.has(value) || searched?.has(value))) return undefined;
      (seen ??= new Set()).add(value);
      return { paths: below, isInError: outer.isInError || isError(value) };
    },
    isWhole,
  );
  return omitted;
}

/**
 * An omitted value and everything in it, except what is too common to count as a secret.
 * @param {unknown} omitted
 * @returns {unknown[]}
 */
function distinctivePartsOf(omitted) {
  if (!isObject(omitted)) return isDistinctive(omitted) ? [omitted] : [];
  const queue = new Set([/** @type {unknown} */ (omitted)]);
  for (const value of queue) {
    // Search only plain data inside it. An object such as a socket leads to a whole server.
    const isSearched =
      isObject(value) && isDistinctive(value) && (value === omitted || isData(value));
    if (isSearched && queue.size < MAX_DATA)
      for (const inner of contentsOf(value)[1]) queue.add(inner);
  }
  return [...queue].filter(isDistinctive);
}

/**
 * Whether a value is distinctive enough that an error which contains it would leak something.
 * @param {unknown} value
 */
function isDistinctive(value) {
  if (typeof value === 'string') return value !== '';
  if (typeof value === 'number' || typeof value === 'bigint')
    return String(value).length >= SHORTEST;
  if (typeof value !== 'object' || value === null || Gap.is(value)) return false;
  try {
    // `recordOf` comes first, as it throws for a Proxy that cannot be looked at.
    return !recordOf(value) && !isError(value);
  } catch {
    return false;
  }
}

/**
 * The text by which an error would quote a distinctive value, if it has one.
 * @param {unknown} value
 * @returns {string | undefined}
 */
function secretTextOf(value) {
  if (!isObject(value)) return String(value);
  return (isDate(value) && value.toJSON()) || undefined;
}

/**
 * The text in a URL, a pattern, a date or bytes, where a secret may be.
 * @param {any} object
 * @returns {string | undefined}
 */
function quotedTextOf(object) {
  if (isDate(object)) return object.toJSON();
  if (isUrl(object) || isRegExp(object)) return String(object);
  if (!ArrayBuffer.isView(object) && !isArrayBuffer(object)) return undefined;
  return utf8Of(bytesOf(object));
}

/** @param {object} object */
function isDataQuietly(object) {
  try {
    return isData(object);
  } catch {
    return false;
  }
}

/**
 * The keys and values of an object. For a class's instance, such as a client, that includes
 * non-enumerable keys, where it may keep a password, and runs none of its getters.
 * @param {any} object
 * @returns {[keys: PropertyKey[], values: unknown[]]}
 */
function contentsOf(object) {
  try {
    if (isMap(object)) {
      const keys = Array.from(object.keys(), (key) => (typeof key === 'string' ? key : 0));
      return [keys, [...object.values()]];
    }
    if (isSet(object)) return contentsOf([...object]);
    if (isData(object) || (ownRecordOf(object) && !isError(object)))
      return [Object.keys(object), Object.values(object)];
  } catch {
    // A getter has thrown, so the object is read without them.
  }
  try {
    if (ArrayBuffer.isView(object)) return [[], []];
    const keys = typeof object === 'function' ? Object.keys(object) : Reflect.ownKeys(object);
    return [keys, keys.map((key) => Object.getOwnPropertyDescriptor(object, key)?.value)];
  } catch {
    // A Proxy may refuse to be looked at.
    return [[], []];
  }
}

module.exports = { walk, omittedIn, distinctivePartsOf, isDistinctive, secretTextOf, quotedTextOf };
