'use strict';

const { MAX_NESTING } = require('../format/tags.js');

/** @import { Cursor } from './cursor.js' */

/** Up to so many objects, going through a list is faster than having V8 give each one a hash. */
const FEW = 32;

/** Checks that a snapshot is a tree, as JSON is, and not too deep. Repeats could make a small one huge. */
class Tree {
  /**
   * The objects and arrays of the snapshot that the current value is inside.
   * @type {object[]}
   */
  #enclosing = [];
  /** @type {object[]} */
  #firstMet = [];
  /** @type {Set<object> | undefined} */
  #allMet;
  #cursor;

  /** @param {Cursor} cursor */
  constructor(cursor) {
    this.#cursor = cursor;
  }

  /** @param {object} object one whose contents need no unpacking */
  visit(object) {
    if (this.#isNew(object)) return;
    throw this.#cursor.refuse(
      this.#enclosing.includes(object)
        ? 'holds itself, which is a cycle'
        : 'is an object that the snapshot also has elsewhere',
    );
  }

  /** @param {object} object one whose contents come next, until `leave` */
  enter(object) {
    this.visit(object);
    if (this.#enclosing.push(object) > MAX_NESTING)
      throw this.#cursor.refuse(`is nested more than ${MAX_NESTING} levels deep`);
  }

  leave() {
    this.#enclosing.pop();
  }

  /** @param {object} object */
  #isNew(object) {
    const first = this.#firstMet;
    if (first.length < FEW) return !first.includes(object) && first.push(object) > 0;
    const all = (this.#allMet ??= new Set(first));
    return all.size < all.add(object).size;
  }
}

module.exports = { Tree };
