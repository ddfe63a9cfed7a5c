'use strict';

/**
 * A timer that does not keep the process alive. A limit outlives its runs, and its timers may be for
 * an hour. While a call waits for one of them, `keepAlive` holds the process.
 * @param {() => void} action
 * @param {number} milliseconds
 */
function later(action, milliseconds) {
  const timer = setTimeout(action, Math.min(milliseconds, LONGEST_DELAY_MS));
  timer.unref?.();
  return timer;
}

/** A longer timer would fire at once. */
const LONGEST_DELAY_MS = 2 ** 31 - 1;

// Saved at load time. If this interval were faked, a test that runs all its timers would never end.
const { setInterval: repeat, clearInterval: stopRepeating } = globalThis;

/** Keeps the process alive until the function that it gives is called. */
function keepAlive() {
  const timer = repeat(() => {}, LONGEST_DELAY_MS);
  return () => stopRepeating(timer);
}

module.exports = { LONGEST_DELAY_MS, keepAlive, later };
