'use strict';

// `filter`, `when` and `final`: the ways in which a row does not get a step.

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { bullmqProcessor, final, limit, pipeline } = require('mnemonica/pipeline');
const support = require('../support/pipeline.js');
const { jobOf } = require('./support/jobs.js');

const { failsUntilMended, historyOf, rejectionOf, resume, rowsOf, run, summary, withJournal } =
  support;
const env = { isMended: true };
const throws = () => {
  throw new RangeError('no answer');
};

describe('filter', () => {
  const even = pipeline('Row')
    .filter('Even', async ({ id }) => id % 2 === 0)
    .step('Halved', ({ id }) => ({ half: id / 2 }));

  it('ends a row, which is neither a result nor a failure', async () => {
    const { counts, rows, failures } = await run(even, rowsOf(3), { maxFailures: 0 });
    assert.deepEqual([counts, failures], [{ ...summary(2), filtered: 1 }, []]);
    assert.deepEqual(historyOf(rows[1]), ['Row', 'Even', 'Halved']);
  });

  it('is counted even if it drops nothing, and in the progress', async () => {
    const [seen, expected] = [[], { ...summary(1), filtered: 0 }];
    const counts = await even.run(rowsOf(1), { onProgress: (each) => seen.push(each) });
    assert.deepEqual([counts, ...seen], [expected, expected]);
  });

  it('leaves `one` and a job without a result', async () => {
    assert.equal(await even.one({ id: 1 }), undefined);
    assert.equal(await bullmqProcessor(even)(jobOf({ id: 1 })), undefined);
  });

  it('is remembered by the journal, so that no later run takes the row', async (t) => {
    const options = withJournal(t);
    await even.run(rowsOf(2), options);
    assert.deepEqual(await even.run(rowsOf(2), options), { ...summary(0, 0, 2), filtered: 0 });
    assert.deepEqual(await even.resume(options), { ...summary(0), filtered: 0 });
  });

  it('fails a row if its test throws, and may filter that on `resume`', async (t) => {
    const steps = pipeline('Row').filter('Asked', failsUntilMended);
    const options = withJournal(t);
    assert.deepEqual(await steps.run(rowsOf(1), options), { ...summary(0, 1), filtered: 0 });
    assert.deepEqual(await steps.resume({ ...options, env }), { ...summary(0), filtered: 1 });
  });
});

describe('when', () => {
  const when = ({ id }) => id === 1;
  const set = { n: 1 };
  const kinds = {
    step: (options) => pipeline('Row').step('Maybe', () => set, options),
    batch: (options) => pipeline('Row').batch('Maybe', () => [set], { size: 2, ...options }),
    each: (options) =>
      pipeline('Row').each('Maybe', () => [], pipeline('Part'), { into: 'n', ...options }),
  };
  for (const [kind, define] of Object.entries(kinds)) {
    it(`lets a row go by a ${kind} unchanged, its \`drop\` included`, async () => {
      const { rows } = await run(define({ when, drop: ['raw'] }), rowsOf(2, { raw: 'x' }));
      assert.deepEqual(
        rows.map((row) => Object.keys(row)),
        [
          ['id', 'raw'],
          ['id', 'n'],
        ],
      );
    });

    it(`fails the row at that ${kind} if it throws`, async () => {
      const failure = await rejectionOf(define({ when: throws }).one({}));
      assert.ok(failure instanceof RangeError);
      assert.match(failure.stack, /Maybe/);
    });
  }

  it('lets a row go by a filter', async () => {
    const steps = pipeline('Row').filter('None', () => false, { when });
    assert.deepEqual(await steps.run(rowsOf(3)), { ...summary(2), filtered: 1 });
  });

  it('cannot change the row', async () => {
    const steps = kinds.step({ when: (row) => void (row.id = 9) });
    assert.deepEqual({ ...(await steps.one({ id: 0 })) }, { id: 0 });
  });

  it('spends no checkpoint on a row that went by', async (t) => {
    const options = withJournal(t);
    const steps = kinds.step({ when, checkpoint: true }).step('Last', failsUntilMended);
    await steps.run(rowsOf(1), options);
    const { rows } = await resume(steps, {
      ...options,
      env,
      from: 'Maybe',
      patch: () => ({ id: 1 }),
    });
    assert.equal(rows[0].n, 1);
  });
});

describe('final', () => {
  function createSteps() {
    const calls = [];
    const charge = (row, context) => {
      calls.push(context.attempt);
      if (!context.env) throw final(new RangeError('declined'));
    };
    const options = { attempts: 3, retryIf: () => true, limit: limit({ pauseIf: () => true }) };
    return { calls, steps: pipeline('Row').step('Charged', charge, options) };
  }

  it('rules out another attempt and a pause, and the error keeps its class', async () => {
    const { calls, steps } = createSteps();
    await assert.rejects(steps.one({}), RangeError);
    assert.deepEqual(calls, [1]);
  });

  it('is skipped by `run`, and by `resume` without `final: true`', async (t) => {
    const { steps } = createSteps();
    const options = withJournal(t);
    assert.deepEqual(await steps.run(rowsOf(1), options), summary(0, 1));
    assert.deepEqual(await steps.run(rowsOf(1), { ...options, env }), summary(0, 0, 1));
    assert.deepEqual(await steps.resume({ ...options, env, from: 'Charged' }), summary(0, 0, 1));
    assert.deepEqual(await steps.resume({ ...options, env, final: true }), summary(1));
  });

  it('tells BullMQ not to retry the job', async () => {
    const process = bullmqProcessor(createSteps().steps);
    await assert.rejects(process(jobOf({})), { name: 'UnrecoverableError', message: 'declined' });
  });

  it('may be an entry of a batch', async () => {
    const calls = [];
    const fn = (rows, { keys }) => {
      calls.push(keys);
      return rows.map(({ id }) => (id ? new Error('later') : final(new Error('never'))));
    };
    const steps = pipeline('Row').batch('Sent', fn, { size: 2, attempts: 2 });
    await run(steps, rowsOf(2), { key: (row) => row.id });
    assert.deepEqual(calls, [['0', '1'], ['1']]);
  });

  it('stands even if the run is aborted meanwhile', async (t) => {
    const controller = new AbortController();
    const steps = pipeline('Row').step('Charged', () => {
      controller.abort();
      throw final(new Error('declined'));
    });
    const options = withJournal(t);
    await assert.rejects(steps.run(rowsOf(1), { ...options, signal: controller.signal }));
    assert.deepEqual(await steps.resume(options), summary(0, 0, 1));
  });

  it('of a child is not tried again when its siblings are', async (t) => {
    const calls = [];
    const child = pipeline('Part').step('Charged', (row, context) => {
      calls.push(row.id);
      if (row.id === 0) throw final(new Error('declined'));
      failsUntilMended(row, context);
    });
    const steps = pipeline('Row').each('Parts', () => rowsOf(2), child, { into: 'parts' });
    const options = withJournal(t);
    await steps.run(rowsOf(1), options);
    assert.deepEqual(await steps.resume({ ...options, env }), summary(0, 1));
    assert.deepEqual(await steps.resume({ ...options, env }), summary(0, 0, 1));
    assert.deepEqual(calls, [0, 1, 1]);
  });
});
