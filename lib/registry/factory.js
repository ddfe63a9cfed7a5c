'use strict';

const { errors } = require('../errors/classes.js');
const { sourceOf } = require('../native/functions.js');
const { Handler } = require('./handler.js');

/** A function that gives a new handler for each construction. */
class Factory {
  #first;
  #declaresHandler;

  /**
   * @param {Function} make
   * @param {Handler} first what it gave when the type was defined
   */
  constructor(make, first) {
    this.make = make;
    this.#first = first;
    this.#declaresHandler = sourceOf(make).includes(first.source);
  }

  nextHandler() {
    const { make } = this;
    return new Handler(checkedHandler(make()), this.#first.isClass);
  }

  /**
   * Whether the factory has just created this handler and its prototype. Then nothing else uses
   * them, and the step can take the prototype as its layer instead of copying it.
   * @param {Handler} handler
   */
  hasJustMade({ run, prototype, source }) {
    const first = this.#first;
    if (!this.#declaresHandler || source !== first.source || prototype === first.prototype)
      return false;
    return prototype.constructor === run && Object.isExtensible(prototype);
  }
}

/**
 * @param {unknown} handler
 * @returns {Function}
 */
function checkedHandler(handler) {
  if (typeof handler !== 'function') throw new errors.HANDLER_MUST_BE_A_FUNCTION();
  return handler;
}

module.exports = { Factory, checkedHandler };
