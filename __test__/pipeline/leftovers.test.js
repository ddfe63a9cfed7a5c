'use strict';

// What a limit or a split batch leaves in the journal for the next run.

const assert = require('node:assert/strict');
const { it } = require('node:test');
const { limit, pipeline } = require('mnemonica/pipeline');
const { rejectionOf, rowsOf, summary, withJournal } = require('../support/pipeline.js');
const { inFakeTime } = require('./support/clock.js');

const timed = (title, body) => it(title, (t) => inFakeTime((clock) => body(clock, t)));

/** A step whose every error means an outage. */
function refusedIf(isDown) {
  const send = (row) => (isDown(row) ? Promise.reject(new Error('busy')) : undefined);
  return pipeline('Row').step('Sent', send, { limit: limit({ pauseIf: () => true }) });
}

timed('`signal` ends the wait for a limit at once, and the row is unfinished', async (clock, t) => {
  const steps = pipeline('Row').step('Sent', () => {}, { limit: limit({ rate: 1, per: 60_000 }) });
  const controller = new AbortController();
  const { signal } = controller;
  setTimeout(() => controller.abort(), 10);
  const options = withJournal(t);
  assert.equal(await rejectionOf(steps.run(rowsOf(2), { ...options, signal })), signal.reason);
  assert.equal(clock.now, 10);
  assert.deepEqual(await steps.run(rowsOf(2), options), summary(1, 0, 1));
});

timed(
  'after a pause of ten minutes a run rejects, and its rows are unfinished',
  async (clock, t) => {
    const steps = refusedIf(() => Date.now() < 700_000);
    const options = withJournal(t, { concurrency: 2, onFailure: assert.fail });
    const { message, cause } = await rejectionOf(steps.run(rowsOf(50), options));
    assert.match(message, /maxPause/);
    assert.deepEqual([cause.message, clock.now], ['busy', 600_000]);
    assert.deepEqual(await steps.run(rowsOf(50), options), summary(50));
  },
);

timed('`resume` takes a bad row for an outage, since no other call can pass', async (_, t) => {
  const steps = refusedIf(({ id }) => id === 3);
  const options = withJournal(t);
  assert.deepEqual(await steps.run(rowsOf(10), options), summary(9, 1));
  await assert.rejects(steps.resume(options), /maxPause/);
});

it('`splitIf` leaves only the bad row to `resume`', async (t) => {
  const stored = [];
  const store = (_, { keys, env }) => {
    if (keys.includes('1') && !env) throw new Error('a constraint');
    stored.push(...keys);
  };
  const steps = pipeline('Row').batch('Stored', store, {
    size: 4,
    splitIf: () => true,
    checkpoint: true,
  });
  const options = withJournal(t);
  assert.deepEqual(await steps.run(rowsOf(4), options), summary(3, 1));
  assert.deepEqual(await steps.resume({ ...options, env: {} }), summary(1));
  assert.deepEqual(stored, ['0', '2', '3', '1']);
});
