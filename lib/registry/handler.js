'use strict';

const { SymbolConstructorName } = require('../constants.js');
const { isObject } = require('../values.js');

/** @import { AnyObject } from '../values.js' */

const sourceOf = Function.prototype.call.bind(Function.prototype.toString);

const CLASS = /^class[\s{/]/;
const ARROW = /^(?:\(|[^\s(){}]+\s*=>)/;
/** Signs that a function could tell a call from `new`; native code hides its source. */
const SEES_NEW = /\bnew\s*\.\s*target\b|\beval\b|\[native code\]/;

/** A user's function or class that fills in an instance, and how it has to be run. */
class Handler {
  /** @type {object | undefined} */
  #statics;

  /**
   * @param {Function} run
   * @param {boolean} asClass run it with `new` even if it would not notice
   * @param {Handler} [earlier] one that may have the same source, and so spares reading it
   */
  constructor(run, asClass, earlier) {
    const source = sourceOf(run);
    const same = earlier?.source === source ? earlier : undefined;
    this.run = run;
    /** @type {string} */
    this.source = source;
    /** @type {AnyObject} */
    this.prototype = isObject(run.prototype) ? run.prototype : {};
    /** @type {boolean} */
    this.isClass = same?.isClass ?? (CLASS.test(source) || (asClass && isConstructor(run)));
    /**
     * Calling a function on a ready object is much faster than `new`, and mostly the same.
     * @type {boolean}
     */
    this.needsNew =
      same?.needsNew ?? (this.isClass || (couldNoticeNew(run, source) && isConstructor(run)));
  }

  /**
   * What the `constructor` of the instances inherits from.
   * @param {string} typeName
   */
  staticsFor(typeName) {
    return (this.#statics ??= Object.create(this.run, {
      [SymbolConstructorName]: { value: typeName },
    }));
  }
}

/**
 * @param {Function} run
 * @param {string} source
 */
function couldNoticeNew(run, source) {
  // A function that inherits from another is a compiled class, whose `super()` makes a new `this`.
  const above = Object.getPrototypeOf(run);
  return SEES_NEW.test(source) || (typeof above === 'function' && isObject(above.prototype));
}

/** @param {Function} candidate */
function isConstructor(candidate) {
  try {
    // Only the third argument is checked, so none of the user's code runs.
    Reflect.construct(Object, [], candidate);
    return true;
  } catch {
    return false;
  }
}

/** @param {unknown} value */
function isClass(value) {
  return typeof value === 'function' && CLASS.test(sourceOf(value));
}

/** @param {Function} candidate */
function isArrow(candidate) {
  return ARROW.test(sourceOf(candidate));
}

/** @param {unknown} value */
function isBuiltIn(value) {
  return typeof value === 'function' && /\{\s*\[native code\]\s*\}\s*$/.test(sourceOf(value));
}

module.exports = { Handler, isBuiltIn, isClass, isArrow, sourceOf };
