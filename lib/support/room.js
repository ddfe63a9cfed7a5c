'use strict';

/** A full cache starts afresh once it has turned away this many times what it holds. */
const TURNED_AWAY_BEFORE_RESTART = 8;

/**
 * Bounds a cache whose questions may come from outside the program. A full cache keeps what it has.
 * If it dropped answers to make room, a loop over one question too many would never find any.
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
