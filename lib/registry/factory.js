'use strict';

const { errors } = require('../errors/classes.js');
const { sourceOf } = require('../support/functions.js');
const { Handler } = require('./handler.js');
const { Members } = require('./members.js');

/** @import { Member } from './members.js' */

/** A function that gives a new handler for each construction. */
class Factory {
  /** What the first handler's prototype held, to tell apart the members added to the type since. */
  #baseline;
  /** @type {{ to: Members, members: Member[] } | undefined} */
  #added;
  #first;
  #declaresHandler;

  /**
   * @param {Function} make
   * @param {Handler} first what it gave when the type was defined
   */
  constructor(make, first) {
    this.make = make;
    this.#first = first;
    this.#baseline = new Members(first.prototype, first.prototype);
    this.#declaresHandler = sourceOf(make).includes(first.source);
  }

  nextHandler() {
    const { make } = this;
    return new Handler(checkedHandler(make()), this.#first.isClass, this.#first);
  }

  /**
   * Whether the factory has just made this handler and its prototype, so that nobody else uses
   * them and they can become a step's own.
   * @param {Handler} handler
   */
  hasJustMade({ run, prototype, source }) {
    const first = this.#first;
    if (!this.#declaresHandler || source !== first.source || prototype === first.prototype)
      return false;
    return prototype.constructor === run && Object.isExtensible(prototype);
  }

  /** @param {Members} current the type's members now */
  addedMembers(current) {
    if (this.#added?.to !== current)
      this.#added = { to: current, members: current.addedSince(this.#baseline) };
    return this.#added.members;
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
