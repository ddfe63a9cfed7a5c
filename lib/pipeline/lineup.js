'use strict';

/**
 * @template T
 * @typedef {{ value: T, before: Place<T> | undefined, after: Place<T> | undefined }} Place
 */

/**
 * A linked list for things that are added and removed with each row, oldest first. A Set would leak
 * for a while: V8 links each table that a Set outgrows to the next, which keeps the old rows alive
 * until a full garbage collection.
 * @template T
 */
class Lineup {
  /** @type {Place<T> | undefined} */
  #first = undefined;
  /** @type {Place<T> | undefined} */
  #last = undefined;

  get first() {
    return this.#first?.value;
  }

  /**
   * @param {T} value
   * @returns {Place<T>} what `remove` takes
   */
  add(value) {
    const place = { value, before: this.#last, after: undefined };
    if (this.#last) this.#last.after = place;
    else this.#first = place;
    return (this.#last = place);
  }

  /** @param {Place<T>} place */
  remove(place) {
    const { before, after } = place;
    if (before) before.after = after;
    else this.#first = after;
    if (after) after.before = before;
    else this.#last = before;
    place.before = place.after = undefined;
  }

  /** @param {(value: T) => void} action */
  forEach(action) {
    for (let place = this.#first; place; place = place.after) action(place.value);
  }
}

module.exports = { Lineup };
