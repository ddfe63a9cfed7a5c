'use strict';

// Classifies and packs single values, without regard to the object that holds them.

const { Unfit, spell } = require('../../lineage/refusals.js');
const { utf8Of } = require('../../support/bytes.js');
const { isArrayBuffer, isDate, isMap, isProxy, isRegExp, isSet } = require('../../support/host.js');
const { isObject } = require('../../support/values.js');
const { classNameOf } = require('../format/error-parts.js');
const { TAG, TEXT_KINDS, bytesOf, isUrl } = require('../format/tags.js');

/** @import { AnyObject } from '../../support/values.js' */
/** @import { TextKind } from '../format/tags.js' */

const BOXES = ['Number', 'String', 'Boolean', 'BigInt'];
const REMEDY = '; carry it with codecs, name it in refs, or omit it';

/** Limits what is copied from an error, which may hold a client and through it much of the program. */
const MAX_JSON_VALUES = 10_000;

/**
 * @param {AnyObject} object
 * @returns {string | Unfit} its tag, or `box`, or why it has none
 */
function kindOf(object) {
  const prototype = Object.getPrototypeOf(object);
  const name = isFakedDate(object, prototype) ? 'Date' : classNameOf(prototype);
  // This is how typeomatica hands out a primitive field.
  if (BOXES.includes(name) && isProxy(object)) return 'box';
  const isCollection = name === 'Set' ? isSet(object) : name === 'Map' && isMap(object);
  if (!isCollection && !TEXT_KINDS.get(name)?.is(object)) {
    const fault = name ? `is an instance of ${name}` : 'has a prototype of its own';
    return new Unfit(fault, { remedy: REMEDY });
  }
  if (!ArrayBuffer.isView(object) && Object.keys(object).length > 0)
    return new Unfit(`is a ${name} with properties of its own`, { remedy: REMEDY });
  return name;
}

/**
 * Fake timers put a subclass in place of `Date`, and give its instances the real one as their
 * `constructor`.
 * @param {AnyObject} object
 * @param {object} prototype
 */
function isFakedDate(object, prototype) {
  return isDate(object) && (prototype === Date.prototype || classNameOf(object) === 'Date');
}

/**
 * @param {string} tag
 * @param {unknown} value
 */
function textOf(tag, value) {
  return /** @type {TextKind} */ (TEXT_KINDS.get(tag)).write(value);
}

/**
 * The text in a URL, a pattern, a date or bytes, where a secret may be.
 * @param {any} object
 */
function quotedTextOf(object) {
  if (isDate(object)) return object.toJSON();
  if (isUrl(object) || isRegExp(object)) return String(object);
  if (!ArrayBuffer.isView(object) && !isArrayBuffer(object)) return undefined;
  return utf8Of(bytesOf(object));
}

/**
 * The object as JSON has it.
 * @param {object} object
 * @returns {unknown} nothing if it has a cycle, is too large, or would be empty
 */
function jsonOf(object) {
  let left = MAX_JSON_VALUES;
  try {
    const text = JSON.stringify(object, (_, value) => {
      if (left-- === 0) throw new RangeError();
      // As a list of numbers, bytes would hide a secret from the search.
      if (isObject(value) && value.type === 'Buffer' && Array.isArray(value.data))
        return utf8Of(Uint8Array.from(value.data));
      return typeof value === 'bigint' ? String(value) : value;
    });
    return text === '{}' ? undefined : JSON.parse(text);
  } catch {
    return undefined;
  }
}

/**
 * @param {string} name
 * @param {() => unknown} call
 */
function askCodec(name, call) {
  try {
    return call();
  } catch (cause) {
    throw new Unfit(`made ${spell(['codecs', name])} throw`, { cause });
  }
}

/**
 * @param {string} tag
 * @param {unknown} value
 */
function tagged(tag, value) {
  return { [TAG]: tag, value };
}

/**
 * @param {object} source
 * @param {PropertyKey} key
 */
function isHiddenIn(source, key) {
  try {
    return Object.hasOwn(source, key) && !Object.prototype.propertyIsEnumerable.call(source, key);
  } catch {
    return false;
  }
}

/** @param {unknown} value neither an object nor a symbol, nor what JSON holds */
function packPrimitive(value) {
  if (value === undefined) return { [TAG]: 'undefined' };
  return tagged(typeof value, textOf(typeof value, value));
}

module.exports = {
  REMEDY,
  isHiddenIn,
  packPrimitive,
  kindOf,
  textOf,
  quotedTextOf,
  jsonOf,
  askCodec,
  tagged,
};
