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
   * @param {boolean} asClass run it with `new` even if a plain call would work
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
    /** Whether it must be run with `new`. Calling it on a ready object is much faster. */
    this.needsNew = this.isClass || (refusesCall && isConstructor(run));
    /** Whether it needs `new` or might: `eval` and a Proxy hide code from us. */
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
 * Behind a Proxy, only an ordinary function has a writable `prototype`. A class's is read-only, and
 * a bound function has none.
 * @param {Function} run
 */
function hasOpenPrototype(run) {
  return Object.getOwnPropertyDescriptor(run, 'prototype')?.writable === true;
}

module.exports = { Handler };
