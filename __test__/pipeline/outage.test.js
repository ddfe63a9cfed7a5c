'use strict';

// A limit's `pauseIf` and `maxPause`.

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { limit, pipeline } = require('mnemonica/pipeline');
const { rowsOf, run, summary } = require('../support/pipeline.js');
const { inFakeTime, sleep } = require('./support/clock.js');

const timed = (title, body) => it(title, (t) => inFakeTime((clock) => body(clock, t)));
const busy = (more) => Object.assign(new Error('busy'), { status: 503 }, more);
const pauseIf = (error) => error.status === 503;
const until = (end) => () => Date.now() < end;

/** A step that calls a service, which refuses if `isDown(row)` when the call starts. */
function createService(isDown, { error = busy, takes = 10, attempts, ...options } = {}) {
  const calls = [];
  const api = limit({ pauseIf, ...options });
  async function send(row, { attempt }) {
    const isRefused = isDown(row);
    calls.push({ at: Date.now(), id: row.id, attempt });
    await sleep(takes);
    if (isRefused) throw error();
  }
  const times = () => calls.map(({ at }) => at);
  return { api, calls, times, steps: pipeline('Row').step('Sent', send, { limit: api, attempts }) };
}

describe('an outage', () => {
  for (const concurrency of [1, 4, 50]) {
    timed(`fails no row and uses no attempt, at a concurrency of ${concurrency}`, async () => {
      const { calls, steps } = createService(() => Date.now() >= 15 && Date.now() < 300_000);
      assert.deepEqual(await steps.run(rowsOf(200), { concurrency }), summary(200));
      assert.ok(calls.every(({ attempt }) => attempt === 1));
      assert.ok(calls.length < 200 + concurrency + 20, `${calls.length} calls`);
    });

    timed(`nor does a service that comes and goes, at ${concurrency}`, async () => {
      const { steps } = createService(() => Date.now() % 1000 >= 300);
      assert.deepEqual(await steps.run(rowsOf(400), { concurrency }), summary(400));
    });

    timed(`nor one that refuses what is over its own rate, at ${concurrency}`, async () => {
      const taken = [];
      const isOver = () => taken.at(-3) > Date.now() - 1000 || void taken.push(Date.now());
      for (const count of [10, 60])
        assert.deepEqual(
          await createService(isOver).steps.run(rowsOf(count), { concurrency }),
          summary(count),
        );
    });
  }

  timed('is waited for in growing times, after each of which one call probes', async () => {
    const { times, steps } = createService(until(700));
    await steps.run(rowsOf(3), { concurrency: 3 });
    // The two whose probes had failed then come back one by one.
    assert.deepEqual(times(), [0, 0, 0, 110, 320, 730, 740, 750]);
  });

  timed('holds up all who share the limit', async () => {
    const { api, steps } = createService(until(1));
    const other = pipeline('Other').step('Sent', () => ({ at: Date.now() }), { limit: api });
    const [, { at }] = await Promise.all([steps.one({}), sleep(20).then(() => other.one({}))]);
    assert.equal(at, 120);
  });

  const hints = {
    'plain headers': { headers: { 'Retry-After': '7' } },
    "fetch's Headers": { headers: new Headers({ 'retry-after': '7' }) },
    "a response's headers": { response: { headers: { 'retry-after': 7 } } },
    'a date': { headers: { 'retry-after': new Date(7000).toUTCString() } },
  };
  for (const [kind, hint] of Object.entries(hints)) {
    timed(`lasts as long as Retry-After says: ${kind}`, async () => {
      const { times, steps } = createService(until(1), { error: () => busy(hint), takes: 0 });
      await steps.one({});
      assert.deepEqual(times(), [0, 7000]);
    });
  }

  timed('takes growing times if that is no time', async () => {
    for (const text of ['soon', '', '-5', '0']) {
      const began = Date.now();
      const error = () => busy({ headers: { 'retry-after': text } });
      const { times, steps } = createService(until(began + 1), { error });
      await steps.one({});
      assert.deepEqual(times(), [began, began + 110]);
    }
  });

  timed('lasts for the milliseconds that `pauseIf` gives', async () => {
    const { times, steps } = createService(until(1), { pauseIf: () => 2500 });
    await steps.one({});
    assert.deepEqual(times(), [0, 2510]);
  });

  timed('is not what any other error means', async (clock) => {
    const { steps } = createService(until(Infinity), { error: () => new RangeError('bad') });
    assert.deepEqual([(await run(steps, rowsOf(2))).counts, clock.now], [summary(0, 2), 20]);
  });

  timed('sends again only the rows of a batch that met it', async () => {
    const calls = [];
    const send = (rows, { attempt }) => {
      calls.push([Date.now(), attempt, rows.length]);
      return rows.map(({ id }) => (id === 1 && Date.now() === 0 ? busy() : undefined));
    };
    const steps = pipeline('Row').batch('Sent', send, { size: 3, limit: limit({ pauseIf }) });
    assert.deepEqual(await steps.run(rowsOf(3)), summary(3));
    assert.deepEqual(calls, [
      [0, 1, 3],
      [100, 1, 1],
    ]);
  });

  timed('does not draw the whole source into memory', async () => {
    let read = 0;
    function* source() {
      while (read < 500) yield { id: read++ };
    }
    const running = createService(until(3_000_000), { maxPause: Infinity }).steps.run(source());
    await sleep(2_900_000);
    assert.ok(read <= 20, `${read} rows`);
    assert.deepEqual(await running, summary(500));
  });

  timed('ends for a caller whose signal aborts', async (clock) => {
    const controller = new AbortController();
    setTimeout(() => controller.abort(new Error('enough')), 5000);
    const { signal } = controller;
    await assert.rejects(createService(until(Infinity)).steps.one({}, { signal }), /enough/);
    assert.equal(clock.now, 5000);
  });

  timed('shows in the progress line', async (clock, t) => {
    const lines = [];
    const controller = new AbortController();
    setTimeout(() => controller.abort(), 50);
    const write = t.mock.method(process.stderr, 'write', (text) => lines.push(text));
    const options = { progress: true, signal: controller.signal };
    await assert.rejects(createService(until(Infinity)).steps.run(rowsOf(1), options));
    write.mock.restore();
    assert.match(lines.join(''), /Row: paused at Sent/);
  });
});

describe('after `maxPause`', () => {
  timed('`one` rejects, even if its probe is under way just then', async (clock) => {
    const { steps } = createService(until(60_000), { maxPause: 1500, takes: 1000 });
    await assert.rejects(steps.one({}), /maxPause/);
    assert.ok(clock.now <= 3500, `${clock.now} ms`);
  });

  timed('counts from the start of each outage', async () => {
    const { steps } = createService(() => Date.now() % 10_000 < 600, { maxPause: 1000 });
    for (let i = 0; i < 3; i++) await Promise.all([steps.one({}), sleep(10_000)]);
  });

  timed('does not count the time in which nobody was waiting', async () => {
    const isDown = () => Date.now() < 10 || (Date.now() >= 950 && Date.now() < 1100);
    const { steps } = createService(isDown, { maxPause: 1000 });
    const controller = new AbortController();
    setTimeout(() => controller.abort(), 20);
    await assert.rejects(steps.one({}, { signal: controller.signal }), /aborted/);
    await sleep(930);
    assert.deepEqual(await steps.run(rowsOf(1)), summary(1));
  });
});

describe('a row that keeps meeting `pauseIf` while others pass', () => {
  for (const concurrency of [1, 4]) {
    timed(`uses up its attempts and fails, at a concurrency of ${concurrency}`, async (clock) => {
      const { calls, steps } = createService(({ id }) => id === 3, { attempts: 2 });
      const { counts, failures } = await run(steps, rowsOf(30), { concurrency });
      assert.deepEqual([counts, failures[0].id], [summary(29, 1), 3]);
      assert.equal(calls.findLast(({ id }) => id === 3).attempt, 2);
      assert.ok(clock.now < 5000, `${clock.now} ms`);
    });

    timed(`may be five in a row, at ${concurrency}`, async (clock) => {
      const { steps } = createService(({ id }) => id >= 3 && id < 8);
      assert.deepEqual((await run(steps, rowsOf(100), { concurrency })).counts, summary(95, 5));
      assert.ok(clock.now < 60_000, `${clock.now} ms`);
    });

    timed(`may be every tenth row, at ${concurrency}`, async (clock) => {
      const { steps } = createService(({ id }) => id % 10 === 3 && id < 90);
      assert.deepEqual((await run(steps, rowsOf(100), { concurrency })).counts, summary(91, 9));
      assert.ok(clock.now < 60_000, `${clock.now} ms`);
    });
  }

  timed('is found in its batch by `splitIf`', async () => {
    const send = (rows) => (rows.some(({ id }) => id === 5) ? Promise.reject(busy()) : undefined);
    const options = { size: 4, splitIf: () => true, limit: limit({ pauseIf }) };
    const { counts, failures } = await run(
      pipeline('Row').batch('Sent', send, options),
      rowsOf(40),
    );
    assert.deepEqual([counts, failures[0].id], [summary(39, 1), 5]);
  });
});
