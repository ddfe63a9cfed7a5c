'use strict';

const { behindMock } = require('../compat/vitest-mocks.js');
const { SymbolConstructorName } = require('../support/constants.js');
const { factsOf, isConstructor, sourceOf } = require('../native/functions.js');
const { isObject } = require('../support/values.js');

/** @import { AnyObject } from '../support/values.js' */

/** A user's function or class that fills in an instance, and how it has to be run. */
class Handler {
  /** @type {object | undefined} */
  #statics;
  /** @type {(() => Function) | undefined} */
  #asFactory;

  /**
   * @param {Function} run
   * @param {boolean} asClass run it with `new` even if it would not notice
   */
  constructor(run, asClass) {
    this.run = run;
    this.source = sourceOf(behindMock(run));
    /** @type {AnyObject} */
    this.prototype = isObject(run.prototype) ? run.prototype : {};
    const { kind, readsNewTarget, callsEval, deletesField, keepsThis } = factsOf(this.source);
    this.deletesField = deletesField;
    this.keepsThis = keepsThis;
    this.isClass = kind === 'class' || (asClass && isConstructor(run));
    const refusesCall =
      readsNewTarget ||
      kind === 'builtIn' ||
      extendsFunction(run) ||
      (kind === 'hidden' && !hasOpenPrototype(run));
    /** It cannot be called on a ready object, which is much faster than `new`. */
    this.needsNew = this.isClass || (refusesCall && isConstructor(run));
    /** It needs `new`, or has code that we cannot see. */
    this.mayNoticeNew = this.needsNew || ((callsEval || kind === 'hidden') && isConstructor(run));
  }

  /** A function that gives this handler, the same one each time. */
  get asFactory() {
    return (this.#asFactory ??= () => this.run);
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
 * A function that inherits from another is a compiled class, whose `super()` makes a new `this`.
 * @param {Function} run
 */
function extendsFunction(run) {
  const above = Object.getPrototypeOf(run);
  return typeof above === 'function' && isObject(above.prototype);
}

/**
 * This tells a plain function behind a Proxy from a class, whose `prototype` is read-only, and from
 * a bound function, which has none.
 * @param {Function} run
 */
function hasOpenPrototype(run) {
  return Object.getOwnPropertyDescriptor(run, 'prototype')?.writable === true;
}

module.exports = { Handler };
