'use strict';

// Saved at load time, so that a test's fake timers do not stall a run.
const { now } = Date;
const defer = globalThis.setImmediate ?? setTimeout;

/** Yield this often. Otherwise steps that never await would block timers, signals and requests. */
const LONGEST_TURN_MS = 20;

/** Resolves once the event loop has had its turn. */
const nextTurn = () => new Promise((resolve) => defer(resolve));

/** Tells a loop when to let the event loop have a turn. */
class Turns {
  #began = now();

  /** Gives a promise to await, if the loop has run for long enough. */
  yieldIfDue() {
    if (Math.abs(now() - this.#began) <= LONGEST_TURN_MS) return undefined;
    return nextTurn().then(() => void (this.#began = now()));
  }
}

module.exports = { Turns, nextTurn };
