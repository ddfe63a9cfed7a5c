'use strict';

// The snapshot formats, as docs/formats.md describes them. Snapshots are stored, so whatever an
// earlier release could write must stay readable: a change of meaning needs a new number.

const { MAX_PROTOTYPES } = require('../../model/record.js');
const { bufferOf, fromBase64, toBase64 } = require('../../support/bytes.js');
const { isArrayBuffer, isDate, isMap, isRegExp, isSet } = require('../../support/host.js');
const { isObjectPrototype, isPlain } = require('../../support/values.js');

const FORMATS = [1, 2, 3];

/** The key that makes an object stand for something else: `{ $: 'Date', value: '…' }`. */
const TAG = '$';

/** Well within what `JSON.stringify` and `structuredClone`, which recurse, can follow. */
const MAX_NESTING = 256;

/** What an instance's `integrity` can be: how to lock it, and which attributes that turns off. */
const INTEGRITY = new Map([
  ['frozen', { lock: Object.freeze, implies: ['writable', 'configurable'] }],
  ['sealed', { lock: Object.seal, implies: ['configurable'] }],
  ['nonExtensible', { lock: Object.preventExtensions, implies: [] }],
]);

const ATTRIBUTES = ['enumerable', 'writable', 'configurable'];

/**
 * A kind of value that is written as one string.
 * @typedef {object} TextKind
 * @property {(value: any) => boolean} is
 * @property {(value: any) => string} write
 * @property {(text: string) => unknown} read throws if the text is malformed
 */

/**
 * Wraps a reader that accepts any text, so that it accepts only text that it would itself write.
 * @param {TextKind} kind
 * @returns {TextKind}
 */
function strict({ is, write, read }) {
  return {
    is,
    write,
    read(text) {
      const value = read(text);
      if (is(value) && write(value) === text) return value;
      throw new SyntaxError();
    },
  };
}

/** @param {any} value an ArrayBuffer, or a view of one */
function bytesOf(value) {
  return new Uint8Array(value.buffer ?? value, value.byteOffset, value.byteLength);
}

/**
 * @param {string} tag of a kind of bytes
 * @param {ArrayBuffer} bytes
 * @returns {object}
 */
function viewOf(tag, bytes) {
  if (tag === 'Buffer') return bufferOf(bytes);
  const View = VIEWS.find(({ name }) => name === tag);
  return View ? Reflect.construct(View, [bytes]) : bytes;
}

/** @param {string} tag */
function binary(tag) {
  return strict({
    is: (value) => ArrayBuffer.isView(value) || isArrayBuffer(value),
    write: (value) => toBase64(bytesOf(value)),
    read: (text) => viewOf(tag, fromBase64(text).buffer),
  });
}

const USUAL_DATE = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/;

/** @param {Date} date */
function writeDate(date) {
  return Number.isNaN(date.getTime()) ? 'Invalid Date' : date.toISOString();
}

const VIEWS = [
  DataView,
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
];

/**
 * The kinds by tag. For an object, the tag is the name of its class.
 * @type {Map<string, TextKind>}
 */
const TEXT_KINDS = new Map(
  Object.entries({
    number: strict({
      is: (value) => typeof value === 'number',
      write: (value) => (Object.is(value, -0) ? '-0' : String(value)),
      read: Number,
    }),
    bigint: strict({ is: (value) => typeof value === 'bigint', write: String, read: BigInt }),
    Date: {
      is: isDate,
      write: writeDate,
      read(/** @type {string} */ text) {
        const date = new Date(text);
        // `toISOString` is slow. A date of the usual form can only be wrong in its day, as in 30
        // February.
        const isUsual = USUAL_DATE.test(text) && date.getUTCDate() === Number(text.slice(8, 10));
        if (isUsual || writeDate(date) === text) return date;
        throw new SyntaxError();
      },
    },
    RegExp: {
      is: isRegExp,
      write: String,
      read(/** @type {string} */ text) {
        const end = text.lastIndexOf('/');
        if (!text.startsWith('/') || end === 0) throw new SyntaxError();
        return new RegExp(text.slice(1, end), text.slice(end + 1));
      },
    },
    URL: {
      is: isUrl,
      write: String,
      read: (/** @type {string} */ text) => new URL(text),
    },
    ArrayBuffer: binary('ArrayBuffer'),
    Buffer: binary('Buffer'),
    ...Object.fromEntries(VIEWS.map(({ name }) => [name, binary(name)])),
  }),
);

/**
 * How many of an array's keys are its items, which come first.
 * @param {string[]} keys
 * @returns {number} -1 if there is a hole before the last of them
 */
function countItems(keys) {
  let count = keys.length;
  while (count > 0 && !isIndex(keys[count - 1])) count--;
  return count === 0 || keys[count - 1] === String(count - 1) ? count : -1;
}

/** @param {string} key */
function isIndex(key) {
  const index = Number(key) >>> 0;
  return String(index) === key && index !== 2 ** 32 - 1;
}

/**
 * The tag of an object that inherits nothing, or only what `{}` does. An empty prototype, as some
 * parsers use, is ignored: nothing is lost by dropping it.
 * @param {unknown} value
 * @returns {'object' | 'dictionary' | undefined}
 */
function plainTagOf(value) {
  if (typeof value !== 'object') return undefined;
  let prototype = Object.getPrototypeOf(value);
  for (let left = MAX_PROTOTYPES; left > 0; left--, prototype = Object.getPrototypeOf(prototype)) {
    if (prototype === null) return 'dictionary';
    if (prototype === Object.prototype || isObjectPrototype(prototype)) return 'object';
    if (Object.hasOwn(prototype, 'constructor') || Reflect.ownKeys(prototype).length > 0) break;
  }
  return undefined;
}

/** @param {object} object */
function isData(object) {
  return Array.isArray(object) || !!plainTagOf(object) || isMap(object) || isSet(object);
}

/** @param {unknown} packed */
function tagOf(packed) {
  return isPlain(packed) && Object.hasOwn(packed, TAG) ? packed[TAG] : undefined;
}

/**
 * Whether `value` is a primitive that JSON can hold exactly.
 * @param {unknown} value
 */
function isJsonScalar(value) {
  if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0);
  return typeof value === 'string' || typeof value === 'boolean' || value === null;
}

/**
 * Whether a packed value stands for one that was omitted, or could not be saved.
 * @param {any} packed
 */
function isGapMark(packed) {
  return packed?.[TAG] === 'omitted' || packed?.[TAG] === 'unsaved';
}

/**
 * Checks the tag, because under jsdom the global `URL` is not that of `node:url`.
 * @param {any} value
 */
function isUrl(value) {
  return (
    value instanceof URL || (value[Symbol.toStringTag] === 'URL' && typeof value.href === 'string')
  );
}

module.exports = {
  FORMATS,
  TAG,
  MAX_NESTING,
  INTEGRITY,
  ATTRIBUTES,
  TEXT_KINDS,
  bytesOf,
  countItems,
  isIndex,
  isJsonScalar,
  plainTagOf,
  isData,
  tagOf,
  viewOf,
  isGapMark,
  isUrl,
};
