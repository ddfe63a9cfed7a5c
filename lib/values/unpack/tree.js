'use strict';

const { MAX_NESTING } = require('../format/tags.js');

/** @import { Cursor } from './cursor.js' */

/**
 * Checks that packed data is a tree, as JSON is, and not too deep. If one object could appear in
 * many places, small data could unpack to something huge.
 */
class Tree {
  /**
   * The objects and arrays that the current value is inside.
   * @type {object[]}
   */
  #enclosing = [];
  /** @type {Set<object>} */
  #met = new Set();
  #cursor;

  /** @param {Cursor} cursor */
  constructor(cursor) {
    this.#cursor = cursor;
  }

  /** @param {object} object one whose contents need no unpacking */
  visit(object) {
    if (this.#met.size < this.#met.add(object).size) return;
    throw this.#cursor.invalid(
      this.#enclosing.includes(object)
        ? 'holds itself, which is a cycle'
        : `is an object that the ${this.#cursor.subject} also has elsewhere`,
    );
  }

  /** @param {object} object one whose contents come next, until `leave` */
  enter(object) {
    this.visit(object);
    if (this.#enclosing.push(object) > MAX_NESTING)
      throw this.#cursor.invalid(`is nested more than ${MAX_NESTING} levels deep`);
  }

  leave() {
    this.#enclosing.pop();
  }
}

module.exports = { Tree };
