'use strict';

// A limit's `concurrency` and `rate`. `outage.test.js` has `pauseIf`.

const assert = require('node:assert/strict');
const { it } = require('node:test');
const { bullmqProcessor, limit, pipeline } = require('mnemonica/pipeline');
const { rowsOf, run, summary } = require('../support/pipeline.js');
const { inFakeTime, sleep } = require('./support/clock.js');
const { jobOf } = require('./support/jobs.js');

const timed = (title, body) => it(title, () => inFakeTime(body));

/** A pipeline of one step, and when each of its calls started. */
function limited(options, fn = () => {}, starts = []) {
  const note = (row, context) => (starts.push(Date.now()), fn(row, context));
  return { starts, steps: pipeline('Row').step('Sent', note, options) };
}

timed('`concurrency` holds for all the pipelines and runs that share the limit', async () => {
  const options = { limit: limit({ concurrency: 2 }) };
  const { starts, steps } = limited(options, () => sleep(10));
  const other = limited(options, () => sleep(10), starts).steps;
  await Promise.all([
    steps.run(rowsOf(3), { concurrency: 8 }),
    other.run(rowsOf(1)),
    other.one({}),
    bullmqProcessor(steps)(jobOf({})),
  ]);
  assert.deepEqual(starts, [0, 0, 10, 10, 20, 20]);
});

timed('`rate` is for a second, or for `per`', async () => {
  for (const per of [undefined, 60_000]) {
    const began = Date.now();
    const { starts, steps } = limited({ limit: limit({ rate: 2, per }) });
    await steps.run(rowsOf(5), { concurrency: 8 });
    assert.deepEqual(
      starts.map((at) => (at - began) / (per ?? 1000)),
      [0, 0, 1, 1, 2],
    );
  }
});

timed('no span of `per` has more, wherever it begins', async () => {
  const { starts, steps } = limited({ limit: limit({ rate: 3 }) });
  await steps.one({});
  await sleep(900);
  await steps.run(rowsOf(5), { concurrency: 8 });
  assert.deepEqual(starts, [0, 900, 900, 1000, 1900, 1900]);
});

timed('slow calls get 95% of the rate', async () => {
  const { starts, steps } = limited({ limit: limit({ rate: 20 }) }, () => sleep(300));
  await steps.run(rowsOf(201), { concurrency: 20 });
  assert.ok(starts[200] >= 10_000 && starts[200] <= 10_000 / 0.95, `${starts[200]} ms`);
});

timed('every attempt counts', async () => {
  const fails = () => Promise.reject(new Error('no'));
  const { starts, steps } = limited({ limit: limit({ rate: 1 }), attempts: 3 }, fails);
  await assert.rejects(steps.one({}), /no/);
  assert.deepEqual(starts, [0, 1000, 2000]);
});

timed('a call costs its `cost`, and cheap calls do not starve a dear one', async () => {
  const { starts, steps } = limited({ limit: limit({ rate: 10, cost: (row) => row.cost }) });
  await steps.run(
    [6, 10, 1, 0.5].map((cost) => ({ cost })),
    { concurrency: 4 },
  );
  assert.deepEqual(starts, [0, 1000, 2000, 2000]);
});

timed('a batch costs 1, or the sum of its rows, and never more than the rate', async () => {
  for (const [cost, expected] of [
    [undefined, ['0 4', '0 2']],
    [() => 3, ['0 3', '1000 3']],
  ]) {
    const calls = [];
    const note = (rows) => void calls.push(`${Date.now()} ${rows.length}`);
    const options = { size: 4, limit: limit({ rate: 10, cost }) };
    await pipeline('Row').batch('Sent', note, options).run(rowsOf(6));
    assert.deepEqual(calls, expected);
  }
});

timed('a row that costs more than the rate, or has no cost, fails alone', async () => {
  const { steps } = limited({ limit: limit({ rate: 10, cost: (row) => row.cost }) });
  const { counts, failures } = await run(steps, [{ cost: 11 }, {}, { cost: 10 }]);
  assert.deepEqual(counts, summary(1, 2));
  assert.match(failures[0].message, /costs 11 at Sent, and the whole rate is 10/);
  assert.match(failures[1].message, /the cost of a row at Sent should be a number/);
});

timed('a step obeys all its limits, in whatever order other steps name them', async () => {
  const limits = [limit({ concurrency: 1 }), limit({ rate: 2 })];
  const { starts, steps } = limited({ limit: limits }, () => sleep(10));
  const other = limited({ limit: [...limits].reverse() }, () => sleep(10), starts).steps;
  await Promise.all([steps, other, steps, other].map((one) => one.one({})));
  assert.deepEqual(starts, [0, 10, 1010, 1020]);
});

timed('waiting does not count against `timeout`', async () => {
  const { steps } = limited({ limit: limit({ rate: 1 }), timeout: 50 }, () => sleep(40));
  assert.deepEqual(await steps.run(rowsOf(3), { concurrency: 3 }), summary(3));
});

timed('a call that times out gives its place back', async () => {
  const hangs = () => new Promise(() => {});
  const { starts, steps } = limited({ limit: limit({ concurrency: 1 }), timeout: 50 }, hangs);
  await run(steps, rowsOf(2), { concurrency: 2 });
  assert.deepEqual(starts, [0, 50]);
});
