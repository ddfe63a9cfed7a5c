'use strict';

/** A full cache is emptied once it has rejected this many times its capacity. */
const TURNED_AWAY_BEFORE_RESTART = 8;

/**
 * Bounds a cache whose keys may come from outside the program. A full cache rejects new entries and
 * keeps the old ones. With eviction, a loop over one key too many would miss every time.
 */
class Room {
  #asked = 0;
  #forget;

  /**
   * @param {number} capacity
   * @param {() => void} forget empties the cache, since the program may have moved on to other questions
   */
  constructor(capacity, forget) {
    this.capacity = capacity;
    this.#forget = forget;
  }

  /**
   * Whether the cache may keep one more answer.
   * @param {number} size how much of the capacity it takes
   */
  admits(size) {
    if (this.#asked >= this.capacity * (1 + TURNED_AWAY_BEFORE_RESTART)) this.empty();
    const isFull = this.#asked >= this.capacity;
    this.#asked += size;
    return !isFull;
  }

  empty() {
    this.#asked = 0;
    this.#forget();
  }
}

module.exports = { Room };
