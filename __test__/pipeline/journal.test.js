'use strict';

// What `run` does with a journal. `resuming.test.js` has `resume`.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { pipeline } = require('mnemonica/pipeline');
const support = require('../support/pipeline.js');

const { failsUntilMended, historyOf, resume, rowsOf, run, summary, withJournal } = support;
const env = { isMended: true };

/** Steps that note their calls, of which `Stored` is a checkpoint and `Mailed` may fail. */
function createSteps() {
  const calls = [];
  const note = (name) => (row) => void calls.push(`${name} ${row.id}`);
  const steps = pipeline('Row')
    .step('Parsed', note('Parsed'))
    .step('Stored', note('Stored'), { checkpoint: true })
    .step('Mailed', failsUntilMended);
  return { calls, steps };
}

/** The journal as a kill at this moment would leave it. */
function copyOf(t, { journal }) {
  const copy = withJournal(t);
  for (const suffix of ['', '-wal']) fs.copyFileSync(journal + suffix, copy.journal + suffix);
  return copy;
}

describe('a second run', () => {
  it('skips the keys that passed, and leaves those that failed to resume', async (t) => {
    const { calls, steps } = createSteps();
    const options = withJournal(t);
    assert.deepEqual(await steps.run(rowsOf(2), { ...options, env }), summary(2));
    assert.deepEqual(await steps.run(rowsOf(3), options), summary(0, 1, 2));
    calls.length = 0;
    assert.deepEqual(await steps.run(rowsOf(4), { ...options, env }), summary(1, 0, 3));
    assert.deepEqual(calls, ['Parsed 3', 'Stored 3']);
    assert.deepEqual(fs.readdirSync(path.dirname(options.journal)), ['journal.db']);
  });

  it('starts a failed row afresh if its input has changed', async (t) => {
    const steps = pipeline('Row').step('Valid', (row) => {
      if (!row.at.getTime()) throw Object.assign(new Error('no date'), { tags: row.tags });
      return { again: row.tags };
    });
    const options = withJournal(t);
    const source = (time) => [{ id: 1, at: new Date(time), tags: ['a'], onDone() {} }];
    assert.deepEqual(await steps.run(source(0), options), summary(0, 1));
    assert.deepEqual(await steps.run(source(0), options), summary(0, 0, 1));
    assert.deepEqual(await steps.run(source(5), options), summary(1));
    assert.deepEqual(await steps.resume(options), summary(0));
  });

  it('takes no value that was not saved for a change, wherever in the row it is', async (t) => {
    const omit = ['card', 'user.pin'];
    const steps = pipeline('Row', { omit }).step('Mailed', failsUntilMended);
    const options = withJournal(t);
    const source = [{ card: '4242', onDone() {}, user: { pin: 1234, name: 'ada' }, id: 1 }];
    assert.deepEqual(await steps.run(source, options), summary(0, 1));
    assert.deepEqual(await steps.run(source, options), summary(0, 0, 1));
  });

  it('does not start a changed row afresh once it has passed a checkpoint', async (t) => {
    const { steps } = createSteps();
    const options = withJournal(t);
    await steps.run([{ id: 1, n: 1 }], options);
    assert.deepEqual(await steps.run([{ id: 1, n: 2 }], { ...options, env }), summary(0, 0, 1));
  });

  it('goes on with an unfinished row from its last checkpoint', async (t) => {
    const { calls, steps } = createSteps();
    const options = withJournal(t, { env });
    const onResult = () => Promise.reject(new Error('the output broke'));
    await assert.rejects(steps.run(rowsOf(1), { ...options, onResult }), /the output broke/);
    const { counts, rows } = await run(steps, rowsOf(1), options);
    assert.deepEqual([counts, calls], [summary(1), ['Parsed 0', 'Stored 0']]);
    assert.deepEqual(historyOf(rows[0]), ['Row', 'Parsed', 'Stored', 'Mailed']);
  });

  it('takes up the rows that an abort cut short, with their omitted fields', async (t) => {
    const controller = new AbortController();
    const steps = pipeline('Row', { omit: ['card'] }).step('Paid', async (row, context) => {
      if (!context.env) controller.abort();
      await sleep(1, undefined, { signal: context.signal });
      return { last: row.card.at(-1) };
    });
    const options = withJournal(t);
    const source = rowsOf(2, { card: '4242' });
    const { signal } = controller;
    await assert.rejects(steps.run(source, { ...options, signal, onFailure: assert.fail }), {
      name: 'AbortError',
    });
    assert.deepEqual(await steps.resume({ ...options, where: () => false }), summary(0, 0, 1));
    assert.deepEqual(await steps.run(source, { ...options, env }), summary(2));
  });

  it('finishes what a broken source left', async (t) => {
    const { calls, steps } = createSteps();
    const options = withJournal(t, { env, concurrency: 4 });
    async function* breaking() {
      yield* rowsOf(6);
      throw new Error('the connection was lost');
    }
    await assert.rejects(steps.run(breaking(), options), /the connection was lost/);
    assert.deepEqual(await steps.run(rowsOf(10), options), summary(4, 0, 6));
    assert.equal(new Set(calls).size, calls.length);
  });
});

describe('keys', () => {
  const steps = pipeline('Row').step('Slow', () => sleep(1));

  it('are needed', async (t) => {
    const { journal } = withJournal(t);
    await assert.rejects(steps.run([], { journal }), /a journal needs the option key/);
    assert.ok(!fs.existsSync(journal));
  });

  it('that are missing or repeated fail their rows, in every run', async (t) => {
    const options = withJournal(t, { concurrency: 2 });
    const ids = [1, 1, 2, '1', undefined, '', NaN, {}, '\ud800'];
    const source = ids.map((id) => ({ id }));
    const { counts, failures } = await run(steps, source, options);
    assert.deepEqual(counts, summary(2, 7));
    for (const { message } of failures.slice(0, 2)) assert.match(message, /the same key, 1$/);
    for (const { message } of failures.slice(2)) assert.match(message, /the row has no key/);
    assert.deepEqual(await steps.run(source, options), summary(0, 7, 2));
  });

  it('are any text', async (t) => {
    const source = ["'; --", 'a\0b', 'a\0c', '01', '1', '1.0', 'é', '😀'].map((id) => ({ id }));
    const keyed = pipeline('Row')
      .step('Later', failsUntilMended)
      .step('Keyed', (row, { key }) => assert.equal(key, row.id));
    const options = withJournal(t);
    assert.deepEqual(await keyed.run(source, options), summary(0, 8));
    assert.deepEqual(await keyed.resume({ ...options, env }), summary(8));
  });
});

describe('what a kill would leave', () => {
  it('has a checkpoint before its row goes on', async (t) => {
    const options = withJournal(t);
    let copy;
    const { calls, steps } = createSteps();
    const watched = steps.step('Watched', () => void (copy ??= copyOf(t, options)));
    await watched.run(rowsOf(1), { ...options, env });
    assert.deepEqual(await watched.resume({ ...copy, env }), summary(1));
    assert.deepEqual(calls, ['Parsed 0', 'Stored 0']);
  });

  it('has a last checkpoint, passed or failed, before its slot goes on', async (t) => {
    const options = withJournal(t);
    const copies = [];
    const store = ({ id }) => {
      copies[id] ??= copyOf(t, options);
      assert.notEqual(id, 1);
    };
    const steps = pipeline('Row').step('Stored', store, { checkpoint: true });
    await steps.run(rowsOf(3), options);
    assert.deepEqual(await steps.run(rowsOf(1), copies[1]), summary(0, 0, 1));
    assert.deepEqual(await steps.run(rowsOf(2), copies[2]), summary(0, 0, 2));
  });

  const PAUSES = {
    wait: () => sleep(120),
    block: () => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60),
  };
  for (const [kind, pause] of Object.entries(PAUSES)) {
    it(`has the results of a moment ago, while steps ${kind}`, async (t) => {
      const options = withJournal(t);
      let copy;
      const steps = pipeline('Row')
        .step('Paused', ({ id }) => (id === 1 ? pause() : undefined))
        .step('Watched', ({ id }) => void (id === 2 && (copy = copyOf(t, options))));
      await steps.run(rowsOf(3), options);
      assert.deepEqual(await steps.run(rowsOf(1), copy), summary(0, 0, 1));
    });

    it(`has the failures of a moment ago, while checkpoints ${kind}`, async (t) => {
      const options = withJournal(t);
      let copy;
      const store = ({ id }) => (id === 1 ? pause() : void (copy ??= copyOf(t, options)));
      const steps = pipeline('Row')
        .step('Checked', ({ id }) => assert.notEqual(id, 0))
        .step('Stored', store, { checkpoint: true });
      await steps.run(rowsOf(3), options);
      assert.deepEqual(await steps.resume(copy), summary(0, 1));
    });
  }
});

describe('rows that fail in one batch', () => {
  it('are saved as they were then, even if the source reuses an object', async (t) => {
    const options = withJournal(t);
    function* source() {
      const cells = [];
      for (let id = 0; id < 3; id++) yield { id, cells: Object.assign(cells, [id]) };
    }
    const steps = pipeline('Row').step('Checked', failsUntilMended);
    await steps.run(source(), options);
    const { rows } = await resume(steps, { ...options, env });
    assert.deepEqual(
      rows.map(({ cells }) => cells),
      [[0], [1], [2]],
    );
  });

  it('are resumed in their order, whether or not a checkpoint failed them', async (t) => {
    const options = withJournal(t);
    const steps = pipeline('Row')
      .step('Checked', (row, context) => (row.id % 2 ? undefined : failsUntilMended(row, context)))
      .step('Stored', failsUntilMended, { checkpoint: true });
    await steps.run(rowsOf(5), options);
    const { rows } = await resume(steps, { ...options, env });
    assert.deepEqual(
      rows.map(({ id }) => id),
      [0, 1, 2, 3, 4],
    );
  });
});

it('an omitted value reaches neither the file nor its log', async (t) => {
  const options = withJournal(t);
  const [card, password] = ['4242-4242-4242-4242', 'correct horse'];
  const contents = [];
  const steps = pipeline('Row', { omit: ['card', 'user.password'] })
    .step('Stored', () => ({ marker: 'a visible value' }), { checkpoint: true })
    .step(
      'Charged',
      (row) => {
        contents.push(fs.readFileSync(`${options.journal}-wal`, 'latin1'));
        throw Object.assign(new Error(`${row.card} was declined`), { request: { ...row } });
      },
      { attempts: 2 },
    );
  const row = { id: 1, card, user: { password } };
  const source = [row, row, { ...row, id: null }, { ...row, id: 2 }];
  assert.deepEqual(await steps.run(source, options), summary(0, 4));
  assert.deepEqual((await resume(steps, { ...options, patch: () => row })).counts, summary(0, 2));
  contents.push(fs.readFileSync(options.journal, 'latin1'));
  for (const content of [contents[0], contents.at(-1)]) assert.match(content, /a visible value/);
  for (const content of contents) assert.ok(!content.includes(card) && !content.includes(password));
});
