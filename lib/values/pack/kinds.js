'use strict';

// Tells what kind of value an object is, and so whether it can be saved.

const { spell } = require('../../lineage/messages.js');
const { utf8Of } = require('../../support/bytes.js');
const { isDate, isMap, isProxy, isSet } = require('../../support/host.js');
const { isError, isObject } = require('../../support/values.js');
const { classNameOf } = require('../format/error-parts.js');
const { TEXT_KINDS, plainTagOf } = require('../format/tags.js');
const { Unfit } = require('./unfit.js');

/** @import { AnyObject } from '../../support/values.js' */

/**
 * @typedef {object} Codec
 * @property {(value: any) => unknown} is
 * @property {(value: any) => unknown} encode
 * @property {(data: any) => unknown} decode
 */

/** @typedef {[name: string, codec: Codec]} NamedCodec */

const BOXES = ['Number', 'String', 'Boolean', 'BigInt'];
const REMEDY = '; carry it with codecs, name it in refs, or omit it';

/** Limits what is copied from an error, which may hold a client and through it much of the program. */
const MAX_JSON_VALUES = 10_000;

/**
 * @param {any} object or a symbol
 * @param {Map<string, Codec>} codecs
 * @returns {string | NamedCodec | Unfit} its tag, `box` for a wrapped primitive, the codec that
 *   takes it, or why there is none
 */
function kindOf(object, codecs) {
  const plainTag = plainTagOf(object);
  if (plainTag !== undefined) return plainTag;
  if (Array.isArray(object) && Array.isArray(Object.getPrototypeOf(object))) return 'array';
  const codec = codecOf(object, codecs);
  if (codec !== undefined) return codec;
  if (typeof object !== 'object') return new Unfit(`is a ${typeof object}`, { remedy: REMEDY });
  return isError(object) ? 'error' : builtInKindOf(object);
}

/** @param {AnyObject} object */
function builtInKindOf(object) {
  const prototype = Object.getPrototypeOf(object);
  /** @type {string} */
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
 * @param {unknown} object
 * @param {Map<string, Codec>} codecs
 */
function codecOf(object, codecs) {
  for (const named of codecs) if (askCodec(named, 'is', object)) return named;
  return undefined;
}

/**
 * @param {NamedCodec} named
 * @param {'is' | 'encode'} question
 * @param {unknown} object
 */
function askCodec([name, codec], question, object) {
  try {
    return codec[question](object);
  } catch (cause) {
    throw new Unfit(`made ${spell(['codecs', name])} throw`, { cause });
  }
}

/**
 * An object of an unknown class as JSON has it, which is good enough inside an error.
 * @param {object} object
 * @returns {unknown} nothing if it has a cycle, is too large, or would be empty
 */
function jsonOf(object) {
  let left = MAX_JSON_VALUES;
  try {
    const text = JSON.stringify(object, (_, value) => {
      if (left-- === 0) throw new RangeError();
      // Decode the bytes: as a list of numbers they would hide a secret from the search.
      if (isObject(value) && value.type === 'Buffer' && Array.isArray(value.data))
        return utf8Of(Uint8Array.from(value.data));
      return typeof value === 'bigint' ? String(value) : value;
    });
    return text === '{}' ? undefined : JSON.parse(text);
  } catch {
    return undefined;
  }
}

module.exports = { kindOf, codecOf, askCodec, jsonOf };
