'use strict';

const { SymbolConstructorName } = require('../support/constants.js');
const { isClass, isConstructor, sourceOf } = require('../support/functions.js');
const { isObject } = require('../support/values.js');

/** @import { AnyObject } from '../support/values.js' */

/** Signs that a function could tell a call from `new`; native code hides its source. */
const SEES_NEW = /\bnew\s*\.\s*target\b|\beval\b|\[native code\]/;

/** A user's function or class that fills in an instance, and how it has to be run. */
class Handler {
  /** @type {object | undefined} */
  #statics;
  /** @type {(() => Function) | undefined} */
  #asFactory;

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
    this.isClass = same?.isClass ?? (isClass(run) || (asClass && isConstructor(run)));
    /**
     * Calling a function on a ready object is much faster than `new`, and mostly the same.
     * @type {boolean}
     */
    this.needsNew =
      same?.needsNew ?? (this.isClass || (couldNoticeNew(run, source) && isConstructor(run)));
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
 * @param {Function} run
 * @param {string} source
 */
function couldNoticeNew(run, source) {
  // A function that inherits from another is a compiled class, whose `super()` makes a new `this`.
  const above = Object.getPrototypeOf(run);
  return SEES_NEW.test(source) || (typeof above === 'function' && isObject(above.prototype));
}

module.exports = { Handler };
