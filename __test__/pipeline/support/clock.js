'use strict';

// Fake time for tests of waiting. Node's own mock timers are too new for Node 18.

const FakeTimers = require('@sinonjs/fake-timers');
const { setImmediate: turn } = require('node:timers/promises');

const MOST_TIMERS = 100_000;

/**
 * Calls `action` with a clock that starts at 0, and jumps to the next timer whenever nothing else is
 * left to do. If there is no such timer, `action` could never end, and this rejects.
 */
async function inFakeTime(action) {
  const toFake = ['setTimeout', 'clearTimeout', 'Date', 'performance'];
  const clock = FakeTimers.install({ now: 0, toFake });
  try {
    let isSettled = false;
    const outcome = (async () => action(clock))().finally(() => (isSettled = true));
    outcome.catch(() => {});
    for (let fired = 0; fired < MOST_TIMERS; fired++) {
      do await turn();
      while (!isSettled && process.getActiveResourcesInfo().includes('Immediate'));
      if (isSettled) return await outcome;
      if (clock.countTimers() === 0) throw new Error(`deadlock at ${clock.now} ms`);
      clock.next();
    }
    throw new Error(`still waiting after ${MOST_TIMERS} timers, at ${clock.now} ms`);
  } finally {
    clock.uninstall();
  }
}

const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

module.exports = { inFakeTime, sleep };
