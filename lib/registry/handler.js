'use strict';

const { errors } = require('../errors/classes.js');
const { isObject } = require('../values.js');

const sourceOf = Function.prototype.call.bind(Function.prototype.toString);

const CLASS = /^class[\s{/]/;
const ARROW = /^(?:\(|[\p{ID_Continue}$]+\s*=>)/u;
/** Signs that a function could tell a call from `new`; native code hides its source. */
const SEES_NEW = /\bnew\s*\.\s*target\b|\beval\b|\[native code\]/;

/** A user's function or class that fills in an instance, and how it has to be run. */
class Handler {
  /**
   * @param {Function} run
   * @param {boolean} [asClass] run it with `new` even if it would not notice
   */
  constructor(run, asClass = false) {
    const source = sourceOf(run);
    this.run = run;
    /** @type {object} */
    this.prototype = isObject(run.prototype) ? run.prototype : {};
    this.isClass = CLASS.test(source) || (asClass && isConstructor(run));
    /** Calling a function on a ready object is much faster than `new`, and mostly the same. */
    this.needsNew = this.isClass || (SEES_NEW.test(source) && isConstructor(run));
  }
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

/**
 * @param {Function} factory
 * @returns {Function}
 */
function handlerFrom(factory) {
  const handler = factory();
  if (typeof handler !== 'function') throw new errors.HANDLER_MUST_BE_A_FUNCTION();
  return handler;
}

module.exports = { Handler, handlerFrom, isClass, isArrow, sourceOf };
