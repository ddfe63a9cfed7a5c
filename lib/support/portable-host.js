'use strict';

// Replaces host.js where there is no Node, with the closest answers that plain JavaScript can give.

const { toString } = Object.prototype;

/**
 * The name in `[object Name]`, which holds across realms.
 * @param {unknown} value
 */
function tagOf(value) {
  try {
    return toString.call(value).slice('[object '.length, -1);
  } catch {
    // A revoked Proxy, or a getter that throws.
    return 'Object';
  }
}

/**
 * Whether `value` has the internal state that a built-in method or getter insists on.
 * @param {unknown} value
 * @param {{ prototype: object }} builtIn
 * @param {string} key
 */
function hasStateOf(value, builtIn, key) {
  const member = Object.getOwnPropertyDescriptor(builtIn.prototype, key);
  try {
    Reflect.apply(member?.get ?? member?.value, value, []);
    return true;
  } catch {
    return false;
  }
}

const BOXES = new Map([Number, String, Boolean, Symbol, BigInt].map((box) => [box.name, box]));

/** @type {(value: unknown) => value is ArrayBuffer} */
const isArrayBuffer = (value) => hasStateOf(value, ArrayBuffer, 'byteLength');

/** @type {(value: unknown) => value is Date} */
const isDate = (value) => hasStateOf(value, Date, 'getTime');

/** @type {(value: unknown) => value is Map<unknown, unknown>} */
const isMap = (value) => hasStateOf(value, Map, 'size');

/** @type {(value: unknown) => value is RegExp} */
const isRegExp = (value) => value !== RegExp.prototype && hasStateOf(value, RegExp, 'source');

/** @type {(value: unknown) => value is Set<unknown>} */
const isSet = (value) => hasStateOf(value, Set, 'size');

/** @param {unknown} value */
function isBoxedPrimitive(value) {
  const box = typeof value === 'object' && BOXES.get(tagOf(value));
  return Boolean(box && hasStateOf(value, box, 'valueOf'));
}

/** @type {(value: unknown) => value is Error} */
const isNativeError = Reflect.get(Error, 'isError') ?? ((value) => tagOf(value) === 'Error');

/**
 * Checks only the tag. The real test, calling `then`, would mark a rejection as handled.
 * @type {(value: unknown) => value is Promise<unknown>}
 */
const isPromise = (value) => tagOf(value) === 'Promise';

/**
 * Whether `value` is known to be a Proxy. The language hides that.
 * @type {(value: unknown) => boolean}
 */
const isProxy = () => false;

/**
 * Always true here, which turns off the shortcuts that are safe only without a Proxy.
 * @type {(value: unknown) => boolean}
 */
const mayBeProxy = () => true;

/** Whether this runs under the dev server of webpack or Turbopack. */
// @ts-expect-error: only a bundler adds it.
const hasHotReload = Boolean(module.hot);

const MOST_ENTRIES = 100;

/**
 * @param {unknown} value
 * @param {number} depth how many levels of objects to open
 * @returns {string}
 */
function describe(value, depth) {
  if (typeof value === 'string') return `'${JSON.stringify(value).slice(1, -1)}'`;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return '[Function]';
  if (typeof value !== 'object' || value === null)
    return Object.is(value, -0) ? '-0' : String(value);

  const tag = tagOf(value);
  const keys = depth > 0 && (tag === 'Object' || tag === 'Array') && Object.keys(value);
  if (!keys) return `[${tag}]`;
  const entries = keys.slice(0, MOST_ENTRIES).map((key) => {
    const property = Object.getOwnPropertyDescriptor(value, key);
    const text = property?.get ? '[Getter]' : describe(property?.value, depth - 1);
    return tag === 'Array' ? text : `${key}: ${text}`;
  });
  if (keys.length > MOST_ENTRIES) entries.push(`... ${keys.length - MOST_ENTRIES} more`);
  const inside = entries.length > 0 ? ` ${entries.join(', ')} ` : '';
  return tag === 'Array' ? `[${inside}]` : `{${inside}}`;
}

/**
 * A short text for any value, made without running its getters or its own `inspect` method.
 * @param {unknown} value
 */
function describeValue(value) {
  try {
    return describe(value, 2);
  } catch {
    // The trap of a Proxy threw.
    return '[Object]';
  }
}

/**
 * @param {string} message
 * @param {string} code
 */
function warn(message, code) {
  console.warn(`[${code}] ${message}`);
}

/**
 * Gives a test of whether a package has been loaded. A bundle has no packages.
 * @type {(name: string) => () => boolean}
 */
const watchPackage = () => () => false;

module.exports = {
  describeValue,
  hasHotReload,
  isArrayBuffer,
  isBoxedPrimitive,
  isDate,
  isMap,
  isNativeError,
  isPromise,
  isProxy,
  isRegExp,
  isSet,
  mayBeProxy,
  warn,
  watchPackage,
};
