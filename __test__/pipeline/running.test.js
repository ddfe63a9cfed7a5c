'use strict';

const assert = require('node:assert/strict');
const { getEventListeners } = require('node:events');
const { PassThrough, Readable } = require('node:stream');
const { describe, it } = require('node:test');
const { setImmediate: turn, setTimeout: sleep } = require('node:timers/promises');
const { pipeline } = require('mnemonica/pipeline');
const { root, runNode } = require('../support/consumer.js');
const { rejectionOf, rowsOf, run, summary } = require('../support/pipeline.js');

const only = (fn, options) => pipeline('Row').step('Only', fn, options);
const waiting = only(() => turn());
const oddFail = only(async ({ id }) => {
  await turn();
  if (id % 2 === 1) throw new Error(`${id} is odd`);
});

describe('the source', () => {
  const SOURCES = {
    'an array': (rows) => rows,
    'an array of promises': (rows) => rows.map(async (row) => row),
    'an iterator': (rows) => rows.values(),
    'a stream': (rows) => Readable.from(rows),
    'a web stream': (rows) => Readable.toWeb(Readable.from(rows)),
    async *'an async generator'(rows) {
      yield* rows;
    },
  };
  for (const [kind, sourceOf] of Object.entries(SOURCES)) {
    it(`may be ${kind}`, async () => {
      const { counts, rows } = await run(waiting, sourceOf(rowsOf(40)), { concurrency: 3 });
      assert.deepEqual([counts, rows.map((row) => ({ ...row }))], [summary(40), rowsOf(40)]);
    });
  }

  it('may be nothing else', async () => {
    for (const source of ['rows.csv', undefined, {}, Promise.resolve([])])
      await assert.rejects(waiting.run(source), /the source should be an iterable/);
  });

  for (const concurrency of [undefined, 4]) {
    it(`is read ${concurrency ?? 1} ahead of the finished rows, callbacks included`, async () => {
      let [read, finished, mostAhead] = [0, 0, 0];
      function* source() {
        while (read < 50) {
          mostAhead = Math.max(mostAhead, ++read - finished);
          yield {};
        }
      }
      await waiting.run(source(), { concurrency, onResult: () => turn().then(() => finished++) });
      assert.deepEqual([mostAhead, finished], [concurrency ?? 1, 50]);
    });
  }
});

describe('a failure', () => {
  it('rejects the run if nothing else hears of it, and closes the source', async () => {
    const source = Readable.from(rowsOf(100));
    await assert.rejects(oddFail.run(source), { message: '1 is odd' });
    assert.ok(source.destroyed);
  });

  it('goes to onFailure with its key and step', async () => {
    const heard = [];
    const counts = await oddFail.run([...rowsOf(3), {}, null], {
      key: (row) => row.id,
      onFailure: (failure, place) => heard.push([failure.message.slice(0, 18), place]),
    });
    assert.deepEqual(counts, summary(2, 3));
    assert.deepEqual(heard.slice(0, 2), [
      ['1 is odd', { key: '1', step: 'Only' }],
      ['the row has no key', { key: undefined, step: undefined }],
    ]);
  });
});

describe('a run that stops settles the rows in flight, and then rejects with the cause', () => {
  const cause = new Error('the cause');

  /** Runs until `stop` has its effect, with four rows in flight. */
  async function rejectionAfter(source, options, onStart) {
    let [started, settled] = [0, 0];
    const slow = only(async (row) => {
      started++;
      onStart?.(row);
      await sleep(5);
      if (row.isBad) throw new Error('bad');
    });
    const count = () => settled++;
    const all = { concurrency: 4, onResult: count, onFailure: count, ...options };
    const error = await rejectionOf(slow.run(source, all));
    assert.ok(started >= 3 && started < 20, `${started} started`);
    assert.equal(settled, started);
    return error;
  }

  it('when the source breaks', async () => {
    function* breaking() {
      yield* rowsOf(6);
      throw cause;
    }
    assert.equal(await rejectionAfter(breaking()), cause);
    const stream = new PassThrough({ objectMode: true });
    for (const row of rowsOf(3)) stream.write(row);
    assert.equal(
      await rejectionAfter(stream, {}, ({ id }) => id === 2 && stream.destroy(cause)),
      cause,
    );
  });

  it('when the signal aborts, even if the source is silent', async () => {
    const silent = new PassThrough({ objectMode: true });
    for (const row of rowsOf(3)) silent.write(row);
    for (const source of [rowsOf(100), silent]) {
      const controller = new AbortController();
      const abort = ({ id }) => id === 2 && setImmediate(() => controller.abort(cause));
      assert.equal(await rejectionAfter(source, { signal: controller.signal }, abort), cause);
    }
    assert.ok(silent.destroyed);
  });

  it('when maxFailures is passed', async () => {
    const error = await rejectionAfter(rowsOf(100, { isBad: true }), { maxFailures: 2 });
    assert.match(error.message, /more failures than maxFailures, 2; the last, at Only: bad/);
    assert.equal(error.cause.id, 2);
    assert.deepEqual((await run(oddFail, rowsOf(4), { maxFailures: 2 })).counts, summary(2, 2));
  });

  it('when a callback or a hook throws', async () => {
    const fail = () => {
      throw cause;
    };
    for (const callback of ['onResult', 'onFailure', 'onProgress'])
      assert.equal(
        await rejectionOf(oddFail.run(rowsOf(9), { onFailure() {}, [callback]: fail })),
        cause,
      );
    const hooked = only(() => {});
    hooked.types.registerHook('postCreation', fail);
    assert.equal(await rejectionOf(run(hooked, rowsOf(9))), cause);
  });
});

describe('the signal', () => {
  it('starts no row if it has aborted already', async () => {
    const signal = AbortSignal.abort();
    await assert.rejects(only(assert.fail).run(rowsOf(1), { signal }), { name: 'AbortError' });
  });

  it('is heard in a run whose steps never wait', async () => {
    function* endless() {
      for (;;) yield {};
    }
    const signal = AbortSignal.timeout(1);
    await assert.rejects(only(() => {}).run(endless(), { signal }), { name: 'TimeoutError' });
  });

  it('reaches every step through one listener, which is then removed', async () => {
    const controller = new AbortController();
    const { signal } = controller;
    let started = 0;
    const listening = only((_, context) => {
      started++;
      return sleep(1e9, undefined, { signal: context.signal });
    });
    const failures = [];
    const onFailure = (failure) => failures.push(failure.name);
    const running = listening.run(rowsOf(99), { signal, concurrency: 30, onFailure });
    while (started < 30) await turn();
    assert.equal(getEventListeners(signal, 'abort').length, 1);
    controller.abort();
    await assert.rejects(running, { name: 'AbortError' });
    assert.deepEqual(failures, Array(30).fill('AbortError'));
    assert.equal(getEventListeners(signal, 'abort').length, 0);
  });
});

describe('progress', () => {
  it('goes to onProgress after each row', async () => {
    const heard = [];
    await run(oddFail, rowsOf(3), { onProgress: (counts) => heard.push(counts) });
    assert.deepEqual(heard, [summary(1), summary(1, 1), summary(2, 1)]);
  });

  /** What a run of two rows, each of which takes five seconds, writes to stderr. */
  async function shownOn(t, isTTY) {
    // Node 18's own fake timers take other arguments than later ones.
    let passFiveSeconds;
    t.mock.method(globalThis, 'setInterval', (tick, period) => {
      passFiveSeconds = () => {
        for (let time = period; time <= 5000; time += period) tick();
      };
      return {};
    });
    const written = [];
    t.mock.getter(process, 'stderr', () => ({ isTTY, write: (text) => written.push(text) }));
    await only(() => passFiveSeconds()).run(rowsOf(2), { progress: true });
    return written.filter((text) => text.includes('Row:'));
  }

  it('is one updating line on a terminal', async (t) => {
    const written = await shownOn(t, true);
    assert.equal(written.length, 101);
    assert.ok(written.every((text) => text.startsWith('\rRow: ')));
    assert.match(
      written.join(''),
      /^[^\n]*Row: 2 passed, 0 failed, 0 skipped, [\d,]+ rows\/s.*\n$/s,
    );
  });

  it('is an occasional line elsewhere', async (t) => {
    const written = await shownOn(t, false);
    assert.equal(written.length, 3);
    for (const text of written) assert.match(text, /^Row: \d passed, .* rows\/s\n$/);
  });
});

it('memory does not grow with the rows, and no journal is loaded', async () => {
  const script = `
    const heaps = [];
    function* rows() {
      for (let id = 1; id <= 60000; id++) {
        if (id % 20000 === 0) heaps.push((gc(), process.memoryUsage().heapUsed));
        yield { id };
      }
    }
    require('mnemonica/pipeline').pipeline('Row')
      .step('A', async (row, { signal }) => signal.addEventListener('abort', () => row), { timeout: 1e6 })
      .run(rows(), { concurrency: 8, key: (row) => row.id, signal: new AbortController().signal })
      .then(() => console.log(JSON.stringify([heaps[2] - heaps[0], Object.keys(require.cache)])));`;
  const { stdout, output } = await runNode(root, ['--expose-gc', '--eval', script]);
  assert.equal(output, stdout);
  const [growth, files] = JSON.parse(stdout);
  assert.ok(growth < 600_000, `${growth} bytes`);
  assert.ok(!files.some((file) => /journal.*\.node$/.test(file)));
});
