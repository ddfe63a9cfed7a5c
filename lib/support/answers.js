'use strict';

const { Room } = require('./room.js');

const CAPACITY = 4096;

/**
 * Remembers what Rust answered about a text or a hash. Those may come from outside the program, so
 * the memory is bounded.
 * @template T
 * @extends {Map<string | number, T>}
 */
class Answers extends Map {
  #revision = 0;
  #room = new Room(CAPACITY, () => this.clear());

  /**
   * Forgets the answers if they are from another revision of what was asked.
   * @param {number} revision
   * @param {number} [expected] how many answers the program itself has use for, which all get room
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
