'use strict';

const CAPACITY = 4096;

/**
 * Remembers what Rust answered about a text. Texts may come from outside the program, so the
 * memory is bounded.
 * @template T
 * @extends {Map<string, T>}
 */
class Answers extends Map {
  /**
   * @param {string} text
   * @param {T} answer
   */
  remember(text, answer) {
    if (this.size >= CAPACITY) this.clear();
    this.set(text, answer);
    return answer;
  }
}

module.exports = { Answers };
