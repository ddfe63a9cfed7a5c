'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { utils } = require('mnemonica');
const { bullmqProcessor, pipeline } = require('mnemonica/pipeline');
const support = require('../support/pipeline.js');
const { inFakeTime, sleep } = require('./support/clock.js');
const { jobOf, work } = require('./support/jobs.js');

const { historyOf, rowsOf, run, summary } = support;
const key = (row) => row.id;
const idsOf = (rows) => rows.map(key);

/** A pipeline of one batch, and the ids in each of its calls. */
function batchOf(options, fn = () => {}, start = pipeline('Row')) {
  const calls = [];
  const note = (rows, context) => (calls.push(idsOf(rows)), fn(rows, context));
  return { calls, steps: start.batch('Sent', note, options) };
}

describe('a call', () => {
  it('has at most `size` rows, also at the default concurrency', async () => {
    const { calls, steps } = batchOf({ size: 2 });
    assert.deepEqual(await steps.run(rowsOf(5)), summary(5));
    assert.deepEqual(calls, [[0, 1], [2, 3], [4]]);
  });

  it('gets env, keys, attempt and signal', async () => {
    const [env, seen] = [{}, []];
    const { steps } = batchOf({ size: 2 }, (_, context) => {
      seen.push(context.env === env, context.keys, context.attempt, context.signal.aborted);
    });
    await steps.run(rowsOf(2), { env, key });
    assert.deepEqual(seen, [true, ['0', '1'], 1, false]);
  });

  it('counts rows by `weight`, and a row heavier than `size` goes alone', async () => {
    const { calls, steps } = batchOf({ size: 10, weight: (row) => row.tokens });
    await steps.run([4, 6, 3, 11, 5, 4, 2].map((tokens, id) => ({ id, tokens })));
    assert.deepEqual(calls, [[0, 1], [2], [3], [4, 5], [6]]);
  });

  it('goes without a row that has no weight', async () => {
    const { calls, steps } = batchOf({ size: 10, weight: (row) => row.tokens });
    const rows = [1, undefined, -1, NaN, 1].map((tokens, id) => ({ id, tokens }));
    const { failures } = await run(steps, rows);
    assert.deepEqual(calls, [[0, 4]]);
    assert.deepEqual(idsOf(failures), [1, 2, 3]);
    for (const { message } of failures) assert.match(message, /the weight of a row at Sent/);
  });

  it('is one call to `concurrency`', () =>
    inFakeTime(async (clock) => {
      const { steps } = batchOf({ size: 10 }, () => sleep(100));
      await steps.run(rowsOf(60), { concurrency: 3 });
      assert.equal(clock.now, 200);
    }));

  it('is that one row in `one`, at once', () =>
    inFakeTime(async (clock) => {
      const { calls, steps } = batchOf({ size: 10 }, () => [{ n: 1 }]);
      const rows = await Promise.all([steps.one({ id: 0 }), steps.one({ id: 1 })]);
      assert.deepEqual([calls, clock.now, rows[1].n], [[[0], [1]], 0, 1]);
    }));

  it('is shared by the jobs of a worker, and goes at once if that is full', () =>
    inFakeTime(async (clock) => {
      const { calls, steps } = batchOf({ size: 10 }, (rows) => rows.map(({ id }) => ({ n: id })));
      const jobs = rowsOf(3).map((row) => jobOf(row, `job ${row.id}`));
      const outcomes = await work(bullmqProcessor(steps), jobs, 3);
      assert.deepEqual([calls, clock.now], [[[0, 1, 2]], 0]);
      assert.deepEqual(
        outcomes.map(({ value }) => value.n),
        [0, 1, 2],
      );
    }));

  it('goes on for the other jobs when one is cancelled', () =>
    inFakeTime(async () => {
      const controllers = [new AbortController(), new AbortController()];
      const { steps } = batchOf({ size: 2 }, async (_, { signal }) => {
        controllers[0].abort();
        await sleep(1);
        signal.throwIfAborted();
      });
      const process = bullmqProcessor(steps);
      const [, second] = await Promise.allSettled(
        controllers.map(({ signal }, id) => process(jobOf({ id }, `job ${id}`), 'token', signal)),
      );
      assert.deepEqual(second.value, { id: 1 });
    }));

  it('fails all its rows after `timeout`', () =>
    inFakeTime(async (clock) => {
      const { steps } = batchOf({ size: 2, timeout: 50 }, () => new Promise(() => {}));
      const { failures } = await run(steps, rowsOf(2));
      assert.deepEqual(
        [clock.now, failures.map(({ name }) => name)],
        [50, ['TimeoutError', 'TimeoutError']],
      );
    }));
});

describe('a row waits for company', () => {
  async function timesOf(options, start) {
    const times = [];
    const { steps } = batchOf(options, (rows) => void times.push([Date.now(), rows.length]), start);
    async function* source() {
      yield { id: 0 };
      await sleep(30);
      yield { id: 1 };
      await sleep(5000);
      yield { id: 2 };
    }
    await inFakeTime(() => steps.run(source()));
    return times;
  }

  it('for a second, but not once the source has ended', async () => {
    assert.deepEqual(await timesOf({ size: 5 }), [
      [1000, 2],
      [5030, 1],
    ]);
  });

  it('for as long as `wait` says', async () => {
    assert.deepEqual(await timesOf({ size: 5, wait: 40 }), [
      [40, 2],
      [5030, 1],
    ]);
  });

  it('while an earlier step may still bring some', () =>
    inFakeTime(async (clock) => {
      const start = pipeline('Row')
        .step('Slow', ({ id }) => sleep(10 * id))
        .filter('Kept', ({ id }) => id < 2);
      const { calls, steps } = batchOf({ size: 5 }, undefined, start);
      await steps.run(rowsOf(3), { concurrency: 3 });
      assert.deepEqual([calls, clock.now], [[[0, 1]], 20]);
    }));

  it('but not after an abort', () =>
    inFakeTime(async (clock) => {
      const controller = new AbortController();
      async function* source() {
        yield { id: 0 };
        await sleep(10);
        controller.abort();
        await new Promise(() => {});
      }
      const { steps } = batchOf({ size: 5 });
      await assert.rejects(steps.run(source(), { signal: controller.signal }), /aborted/);
      assert.equal(clock.now, 10);
    }));
});

describe('its result', () => {
  const entries = [{ n: 1 }, undefined, new RangeError('bad row')];
  const results = {
    'an array': () => entries,
    'a Map': (_, { keys }) => new Map(keys.map((each, i) => [each, entries[i]]).reverse()),
    'a Map by numbers': (rows) => new Map(rows.map(({ id }) => [id, entries[id]])),
  };
  for (const [kind, fn] of Object.entries(results)) {
    it(`may be ${kind} of fields, nothing, or an error for that row alone`, async () => {
      const { rows, failures } = await run(batchOf({ size: 3 }, fn).steps, rowsOf(3), { key });
      assert.deepEqual(
        rows.map((row) => ({ ...row })),
        [{ id: 0, n: 1 }, { id: 1 }],
      );
      assert.deepEqual(idsOf(failures), [2]);
      assert.ok(failures[0] instanceof RangeError);
    });
  }

  it('leaves only the rows that failed to the next attempt', async () => {
    const fn = (rows, { attempt }) => rows.map(({ id }) => (id < attempt ? {} : new Error('no')));
    const { calls, steps } = batchOf({ size: 4, attempts: 3 }, fn);
    assert.deepEqual((await run(steps, rowsOf(4))).counts, summary(3, 1));
    assert.deepEqual(calls, [
      [0, 1, 2, 3],
      [1, 2, 3],
      [2, 3],
    ]);
  });

  const wrong = [
    [[{}], /an array of 1/],
    [[{}, {}, {}], /an array of 3/],
    [{}, /returned a plain object$/],
    [null, /null/],
  ];
  for (const [result, message] of wrong) {
    it(`fails every row, once, if it is ${JSON.stringify(result)}`, async () => {
      const { calls, steps } = batchOf({ size: 2, attempts: 3, splitIf: () => true }, () => result);
      const { failures } = await run(steps, rowsOf(2));
      assert.deepEqual([calls, idsOf(failures)], [[[0, 1]], [0, 1]]);
      assert.match(failures[1].message, message);
    });
  }

  it('fails a row whose key the Map lacks, or whose entry is not fields', async () => {
    const { steps } = batchOf(
      { size: 3 },
      () =>
        new Map([
          ['0', {}],
          ['2', [1]],
        ]),
    );
    const { counts, failures } = await run(steps, rowsOf(3), { key });
    assert.deepEqual(counts, summary(1, 2));
    assert.match(failures[0].message, /lacks the key 1/);
    assert.match(failures[1].message, /returned an array/);
  });

  it("gives no row another's fields if the function sorts its rows", async () => {
    const { steps } = batchOf({ size: 2 }, (rows) => rows.reverse());
    assert.deepEqual((await run(steps, rowsOf(2))).counts, summary(0, 2));
  });

  it("gives no row another's fields if the function sorts its rows, and maps those", async () => {
    const { steps } = batchOf({ size: 2 }, (rows) => rows.reverse().map(({ id }) => ({ of: id })));
    const { counts, rows } = await run(steps, rowsOf(2));
    assert.equal(counts.passed + counts.failed, 2);
    for (const { id, of } of rows) assert.equal(of, id);
  });

  it("gives no row another's fields if a Map stands for two rows with one key", async () => {
    const fn = (rows, { keys }) => new Map(rows.map(({ id }, i) => [keys[i], { of: id }]));
    const { counts, failures } = await run(batchOf({ size: 2 }, fn).steps, rowsOf(2), {
      key: () => 7,
    });
    assert.deepEqual(counts, summary(0, 2));
    assert.match(failures[0].message, /two rows with the key 7/);
  });

  it("shows in each row's history, and `drop` applies", async () => {
    const fn = (rows) => rows.map(({ n }) => ({ n: n + 1 }));
    const { steps } = batchOf({ size: 2, drop: ['raw'] }, fn);
    const { rows } = await run(steps, rowsOf(2, { n: 1, raw: 'x' }));
    assert.deepEqual({ ...rows[1] }, { id: 1, n: 2 });
    assert.deepEqual(utils.explain(rows[1]).n, [
      { type: 'Row.Sent', value: 2 },
      { type: 'Row', value: 1 },
    ]);
  });
});

describe('splitIf', () => {
  const refuses = (id) => (rows) => {
    if (idsOf(rows).includes(id)) throw new RangeError('a constraint');
  };

  it('halves a batch until the bad row is alone, and repeats no earlier step', async () => {
    let parsed = 0;
    const start = pipeline('Row').step('Parsed', () => void parsed++);
    const splitIf = (error) => error instanceof RangeError;
    const { calls, steps } = batchOf({ size: 8, splitIf }, refuses(5), start);
    const { counts, failures } = await run(steps, rowsOf(8));
    assert.deepEqual([counts, idsOf(failures), parsed], [summary(7, 1), [5], 8]);
    assert.deepEqual(calls.slice(1), [[0, 1, 2, 3], [4, 5, 6, 7], [4, 5], [4], [5], [6, 7]]);
  });

  it('lets any other error fail the whole call', async () => {
    const { calls, steps } = batchOf({ size: 4, splitIf: () => false }, refuses(1));
    assert.deepEqual([(await run(steps, rowsOf(4))).counts, calls.length], [summary(0, 4), 1]);
  });
});

describe('hooks', () => {
  it('surround the call, for each of its rows', async () => {
    const events = [];
    const { steps } = batchOf({ size: 2 }, () => (events.push('call'), [{}, new Error('no')]));
    for (const hook of ['preCreation', 'postCreation', 'creationError']) {
      steps.types.registerHook(hook, ({ TypeName, existentInstance }) => {
        if (TypeName === 'Sent') events.push(`${hook} ${existentInstance.id}`);
      });
    }
    const { rows } = await run(steps, rowsOf(2));
    const expected = [
      'preCreation 0',
      'preCreation 1',
      'call',
      'postCreation 0',
      'creationError 1',
    ];
    assert.deepEqual([events, historyOf(rows[0])], [expected, ['Row', 'Sent']]);
  });

  it('that throw for one row stop the run, and the others keep their own results', async () => {
    const fn = (rows) => rows.map(({ id }) => ({ of: id }));
    const { steps } = batchOf({ size: 3 }, fn);
    steps.types.registerHook('preCreation', ({ TypeName, existentInstance }) => {
      if (TypeName === 'Sent' && existentInstance.id === 1) throw new Error('from a hook');
    });
    const results = [];
    const onResult = ({ id, of }) => results.push([id, of]);
    await assert.rejects(steps.run(rowsOf(3), { onResult }), /from a hook/);
    assert.deepEqual(results, [
      [0, 0],
      [2, 2],
    ]);
  });
});

describe('the rows in memory', () => {
  async function mostInMemory(steps, count, concurrency) {
    let [held, most] = [0, 0];
    function* source() {
      for (let id = 0; id < count; id++) {
        most = Math.max(most, ++held);
        yield { id };
      }
    }
    await inFakeTime(() => steps.run(source(), { concurrency, onResult: () => held-- }));
    return most;
  }
  const slow = () => sleep(10);
  const batched = (name, size) => pipeline(name).batch('First', slow, { size });
  const shapes = {
    'a slow batch': [[10], batched('Row', 10)],
    'a slow step after a batch': [[10], batched('Row', 10).step('Slow', slow)],
    'a small batch after a large one': [
      [10, 3],
      batched('Row', 10).batch('Next', slow, { size: 3 }),
    ],
    'a large batch after a small one': [
      [3, 10],
      batched('Row', 3).batch('Next', slow, { size: 10 }),
    ],
    "the children's batch": [
      [10],
      pipeline('Row').each('Parts', () => [{}], batched('Part', 10), { into: 'parts' }),
    ],
  };
  for (const [shape, [sizes, steps]] of Object.entries(shapes)) {
    it(`are a batch for each call, and one that fills at each step: ${shape}`, async () => {
      for (const concurrency of [1, 4]) {
        const bound = concurrency * Math.max(...sizes) + sizes.reduce((sum, size) => sum + size);
        const most = await mostInMemory(steps, 200, concurrency);
        assert.ok(most <= bound, `${most} rows at a concurrency of ${concurrency}`);
      }
    });
  }
});

it('a Map fails the rows that share a key, since it cannot tell them apart', async () => {
  const send = (rows) => new Map(rows.map(({ id, n }) => [id, { sent: n }]));
  const source = [1, 1, 2].map((id, n) => ({ id, n }));
  const { rows, failures } = await run(pipeline('Row').batch('Sent', send, { size: 3 }), source, {
    key: ({ id }) => id,
  });
  assert.deepEqual([rows.map(({ sent }) => sent), failures.length], [[2], 2]);
  assert.match(failures[0].message, /two rows with the key 1/);
});
