'use strict';

const { Room } = require('./room.js');

const CAPACITY = 4096;

/**
 * Caches Rust's answers by a string or a number. Those keys may come from outside the program, so
 * the cache is bounded.
 * @template T
 * @extends {Map<string | number, T>}
 */
class Answers extends Map {
  #revision = 0;
  #room = new Room(CAPACITY, () => this.clear());

  /**
   * Empties the cache if `revision` has changed since the last call.
   * @param {number} revision
   * @param {number} [expected] extra capacity, for the answers that the program is known to need
   */
  asOf(revision, expected = 0) {
    if (this.#revision === revision) return this;
    this.#revision = revision;
    this.#room.capacity = CAPACITY + expected;
    this.#room.empty();
    return this;
  }

  /**
   * @param {string | number} question
   * @param {T} answer
   */
  remember(question, answer) {
    if (this.#room.admits(1)) this.set(question, answer);
    return answer;
  }
}

module.exports = { Answers };
