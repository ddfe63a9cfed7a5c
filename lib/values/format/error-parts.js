'use strict';

// Splits an error of any class into the parts that are saved, and makes a blank one to load into.

const { stacklessError } = require('../../errors/stack.js');
const { MAX_PROTOTYPES, recordOf } = require('../../model/record.js');
const { isError, readQuietly } = require('../../support/values.js');
const { fieldsOf } = require('../gaps/fields.js');

/** @import { AnyObject } from '../../support/values.js' */

/** The classes that have a tag of their own. */
const TAGGED_CLASSES = new Map(
  [Error, EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError].map((Class) => [
    Class.name,
    (/** @type {string=} */ message) => new Class(message),
  ]),
);

/** @type {Map<unknown, (message?: string) => Error>} */
const CLASSES = new Map([
  ...TAGGED_CLASSES,
  ['AggregateError', () => new AggregateError([])],
  ['DOMException', () => new DOMException()],
]);

/** The properties that are not enumerable in an error whose tag is its class. */
const HIDDEN_PARTS = ['message', 'stack', 'cause'];

/** Properties that an error may inherit from its class. They are saved, since the class is not. */
const INHERITED_PARTS = ['name', ...HIDDEN_PARTS, 'errors', 'code'];

const { propertyIsEnumerable } = Object.prototype;

/**
 * Makes an error with no own properties. If `keys` starts with `stack` (and `message`), those are
 * kept: assigning to them is several times faster than deleting and defining them again.
 * @param {unknown} className
 * @param {string[]} [keys] that the caller will give it
 * @returns {AnyObject | undefined} nothing if no built-in class has that name
 */
function blankError(className, [first, second] = []) {
  const create = CLASSES.get(className);
  if (create === undefined) return undefined;
  if (first === 'stack' && TAGGED_CLASSES.has(/** @type {string} */ (className)))
    return stacklessError(() => create(second === 'message' ? '' : undefined));
  const error = stacklessError(create);
  for (const key of Object.getOwnPropertyNames(error)) Reflect.deleteProperty(error, key);
  return error;
}

/** @type {Map<string, AnyObject | undefined>} */
const blanks = new Map();

/**
 * The name of the class whose prototype this is. It is read and not looked up as a descriptor,
 * because `--frozen-intrinsics` makes it an accessor.
 * @param {AnyObject} prototype
 * @returns {any}
 */
function classNameOf(prototype) {
  return Object.hasOwn(prototype, 'constructor') ? prototype.constructor?.name : undefined;
}

/**
 * The name of the nearest built-in class of `error`. Comparing names works across realms.
 * @param {object} error
 * @returns {string}
 */
function nearestBuiltInOf(error) {
  let prototype = Object.getPrototypeOf(error);
  for (let left = MAX_PROTOTYPES; prototype !== null && left > 0; left--) {
    const name = classNameOf(prototype);
    if (CLASSES.has(name)) return name;
    prototype = Object.getPrototypeOf(prototype);
  }
  return 'Error';
}

/**
 * `'NotFound'` for an instance of `class NotFound extends Error {}`, whose `name` is only the
 * inherited `'Error'`. `undefined` if the error has a proper name.
 * @param {AnyObject} error
 * @returns {string | undefined}
 */
function nameFromClassOf(error) {
  if (Object.hasOwn(error, 'name') || !CLASSES.has(readQuietly(error, 'name'))) return undefined;
  // The `constructor` of a failure is the type that failed.
  if (recordOf(error)?.details?.subject)
    return isError(error.originalError) ? nameFromClassOf(error.originalError) : undefined;
  let prototype = Object.getPrototypeOf(error);
  for (let left = MAX_PROTOTYPES; prototype !== null && left > 0; left--) {
    const name = classNameOf(prototype);
    // A class that sets `name` on its prototype has chosen that name.
    if (CLASSES.has(name) || Object.hasOwn(prototype, 'name')) break;
    if (name && typeof name === 'string') return name;
    prototype = Object.getPrototypeOf(prototype);
  }
  return undefined;
}

/**
 * The properties of an error that are saved. Symbols, and non-enumerable properties that are
 * methods or start with `_`, count as internals of its class.
 * @param {AnyObject} error
 */
function partsOf(error) {
  const className = nearestBuiltInOf(error);
  if (!blanks.has(className)) blanks.set(className, blankError(className));
  const blank = /** @type {AnyObject} */ (blanks.get(className));
  /** @type {string[]} */
  const keys = [];
  /** @type {string[]} */
  const hidden = [];
  const own = Object.getOwnPropertyNames(error);
  for (const key of own) {
    const isHidden = !propertyIsEnumerable.call(error, key);
    if (isHidden && isInternal(error, key)) continue;
    keys.push(key);
    if (isHidden) hidden.push(key);
  }
  for (const key of INHERITED_PARTS) {
    const value = own.includes(key) ? undefined : readQuietly(error, key);
    if (value === undefined || value === blank[key]) continue;
    keys.push(key);
    hidden.push(key);
  }
  const fitsOwnTag =
    TAGGED_CLASSES.has(className) && hidden.every((key) => HIDDEN_PARTS.includes(key));
  return { className, keys, hidden, fitsOwnTag };
}

/**
 * @param {object} error
 * @param {string} key of a property that is not enumerable
 */
function isInternal(error, key) {
  if (key === 'stack' || key === 'message') return false;
  return key[0] === '_' || typeof Object.getOwnPropertyDescriptor(error, key)?.value === 'function';
}

/**
 * Whether `key` names a part of an error, and not data that the error holds. A validator's issues
 * have a message too, and count as errors.
 * @param {object} holder
 * @param {any} key
 */
function isOwnPart(holder, key) {
  if (!INHERITED_PARTS.includes(key)) return false;
  return isError(holder) || typeof readQuietly(holder, 'message') === 'string';
}

/**
 * An error from `exception()` is not a step, so it is saved as the error that it wraps.
 * @param {unknown} value
 * @returns {unknown}
 */
function withoutException(value) {
  const record = recordOf(value);
  const isException = record?.details?.subject && !record.details.failure;
  return isException ? withoutException(record.self.originalError) : value;
}

/**
 * What to save of a thrown value that may be an instance: a failure's original error, or another
 * instance's fields. On loading, the thrown value is needed first, so it cannot refer to a step.
 * @param {unknown} thrown
 * @returns {unknown}
 */
function withoutSteps(thrown) {
  try {
    const record = recordOf(thrown);
    if (record?.details?.subject) return withoutSteps(record.self.originalError);
    return record === undefined || isError(thrown)
      ? thrown
      : fieldsOf(/** @type {object} */ (thrown));
  } catch {
    return '[not saved: it could not be read]';
  }
}

module.exports = {
  TAGGED_CLASSES,
  HIDDEN_PARTS,
  blankError,
  classNameOf,
  nearestBuiltInOf,
  nameFromClassOf,
  partsOf,
  isOwnPart,
  withoutException,
  withoutSteps,
};
