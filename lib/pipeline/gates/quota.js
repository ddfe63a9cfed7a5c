'use strict';

const { later } = require('./timers.js');

/**
 * A server counts a call when it arrives, which is somewhere between its start and its end. So we
 * count its cost until `per` after its end, but no longer than `per * (1 + MARGIN)` after its
 * start.
 */
const MARGIN = 0.03;

/** The first calls have to load their client and to connect, and so arrive much later. */
const COLD_MARGIN = 0.2;

/** Timers count whole milliseconds, and so may fire this much too early. */
const TIMER_ERROR_MS = 2;

/** The options `rate` and `per`. It reads no clock, so it follows a test's fake timers. */
class Quota {
  #used = 0;
  #counted = 0;
  #hasAnyEnded = false;
  #per;
  #onFreed;

  /**
   * @param {number} rate
   * @param {number} per
   * @param {() => void} onFreed
   */
  constructor(rate, per, onFreed) {
    this.rate = rate;
    this.#per = per;
    this.#onFreed = onFreed;
  }

  /** @param {number} cost */
  allows(cost) {
    return this.#used + cost <= this.rate;
  }

  /**
   * Counts a call that starts now. Gives a function to call when it ends.
   * @param {number} cost
   */
  spend(cost) {
    const per = this.#per;
    const began = performance.now();
    this.#used += cost;
    this.#counted++;
    /** @type {ReturnType<typeof later>[]} */
    let timers = [];
    const free = () => {
      timers.forEach(clearTimeout);
      const early = began + per - performance.now();
      timers = early > 0 && early < TIMER_ERROR_MS && per > 10 ? [later(free, 1)] : [];
      if (timers.length > 0) return;
      // Reset to exactly 0. A rounding error would block a call that costs the whole rate.
      this.#used = --this.#counted === 0 ? 0 : this.#used - cost;
      this.#onFreed();
    };
    timers.push(later(free, Math.ceil(per * (1 + (this.#hasAnyEnded ? MARGIN : COLD_MARGIN)))));
    return () => {
      this.#hasAnyEnded = true;
      if (timers.length > 0) timers.push(later(free, per));
    };
  }
}

module.exports = { Quota };
