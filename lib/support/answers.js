'use strict';

const CAPACITY = 4096;

/**
 * Remembers what Rust answered about a text or a hash. Those may come from outside the program, so
 * the memory is bounded.
 * @template T
 * @extends {Map<string | number, T>}
 */
class Answers extends Map {
  #revision = 0;

  /**
   * Forgets the answers if they are from another revision of what was asked.
   * @param {number} revision
   */
  asOf(revision) {
    if (this.#revision !== revision) this.clear();
    this.#revision = revision;
    return this;
  }

  /**
   * @param {string | number} question
   * @param {T} answer
   */
  remember(question, answer) {
    if (this.size >= CAPACITY) this.clear();
    this.set(question, answer);
    return answer;
  }
}

module.exports = { Answers };
