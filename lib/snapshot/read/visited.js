'use strict';

/** Up to so many objects, going through a list is faster than having V8 give each one a hash. */
const FEW = 32;

/** A set of objects that mostly stays small. */
class Visited {
  /** @type {object[]} */
  #first = [];
  /** @type {Set<object> | undefined} */
  #all;

  /**
   * @param {object} object
   * @returns {boolean} whether it is new
   */
  add(object) {
    const first = this.#first;
    if (first.length < FEW) return !first.includes(object) && first.push(object) > 0;
    const all = (this.#all ??= new Set(first));
    return all.size < all.add(object).size;
  }
}

module.exports = { Visited };
