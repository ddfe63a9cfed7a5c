'use strict';

/** @import { Row } from '../row.js' */
/** @import { Batcher } from './batcher.js' */

/**
 * Counts the rows at each position of a plan, so that a batch is sent at once when no more rows can
 * reach it. A row is counted at the earliest step that it may still reach.
 */
class Traffic {
  /** @type {Batcher[]} */
  batchers = [];
  /** How many sources may still give a row. */
  #sources = 0;
  #counts;

  /** @param {number} end the position after the last step */
  constructor(end) {
    this.#counts = new Uint32Array(end + 1);
  }

  /** @param {number} change 1 when a source opens, and -1 when it closes */
  countSource(change) {
    this.#sources += change;
    this.#sendStranded();
  }

  /**
   * @param {Row} row
   * @param {number} position
   */
  enter(row, position) {
    this.#counts[(row.position = position)]++;
  }

  /**
   * @param {Row} row
   * @param {number} position
   */
  move(row, position) {
    this.#counts[row.position]--;
    this.enter(row, position);
    this.#sendStranded();
  }

  /** @param {Row} row */
  leave(row) {
    this.#counts[row.position]--;
    this.#sendStranded();
  }

  #sendStranded() {
    if (this.#sources > 0) return;
    const first = this.#counts.findIndex((count) => count > 0);
    for (const batcher of this.batchers) if (batcher.position < first) batcher.send();
  }
}

module.exports = { Traffic };
