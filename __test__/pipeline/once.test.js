'use strict';

// A patch and a checkpoint take effect once, however the runs around them are cut short or changed.

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { bullmqProcessor, pipeline } = require('mnemonica/pipeline');
const {
  failsUntilMended,
  resume,
  rowsOf,
  summary,
  withJournal,
} = require('../support/pipeline.js');
const { jobOf } = require('./support/jobs.js');
const { copyJournal } = require('./support/kills.js');

const env = { isMended: true };

describe('a resume that is killed after a checkpoint', () => {
  /** Gives a function that resumes what the kill has left, and the amounts that were charged. */
  async function killedIn(t, command) {
    const [options, left] = [withJournal(t), withJournal(t)];
    const charged = [];
    const steps = pipeline('Row', { omit: ['card'] })
      .step('Parsed', (row) => ({ amount: Number(row.amount) }))
      .step('Checked', failsUntilMended)
      .step('Charged', (row) => void charged.push(row.amount), { checkpoint: true })
      .step('Mailed', (row, context) => {
        if (context.env.isKilled) copyJournal(options.journal, left.journal);
        if (context.env.readsCard) return { last: row.card.at(-1) };
      });
    await steps.run(rowsOf(1, { amount: '500', card: '4242' }), options);
    await steps.resume({ ...options, ...command, env: { ...env, isKilled: true } });
    return { charged, again: (more) => resume(steps, { ...left, env, ...more }) };
  }

  const divide = (row) => ({ amount: row.amount / 100 });
  const commands = {
    'a patch': { patch: divide },
    'a patch that assigns': { patch: (row) => void (row.amount /= 100) },
    'a patch and `where`': {
      patch: divide,
      where: ({ message }, { step }) => message === 'not yet' && step === 'Checked',
    },
    'a patch that asks for the failure': {
      patch: (row, { message }) => (message === 'not yet' ? divide(row) : undefined),
    },
    'a patch and `from`': { patch: divide, from: 'Parsed' },
  };
  for (const [kind, command] of Object.entries(commands)) {
    it(`gives what it would have, with ${kind}`, async (t) => {
      const { again, charged } = await killedIn(t, command);
      const { counts, rows } = await again(command);
      assert.deepEqual([counts, rows[0].amount, charged], [summary(1), 5, [5]]);
    });
  }

  it('gets its omitted values again', async (t) => {
    const patch = (row) => ({ ...divide(row), card: '4242' });
    const { again } = await killedIn(t, { patch });
    const { rows } = await again({ patch, env: { ...env, readsCard: true } });
    assert.deepEqual([rows[0].amount, rows[0].last], [5, '2']);
  });

  it('keeps its patch if it is finished with none, or with one for other fields', async (t) => {
    for (const patch of [undefined, () => ({ note: 'x' })]) {
      const { rows } = await (await killedIn(t, { patch: divide })).again({ patch });
      assert.deepEqual([rows[0].amount, rows[0].note], [5, patch?.().note]);
    }
  });

  it('refuses a patch that would do the same again and more', async (t) => {
    const { again } = await killedIn(t, { patch: divide });
    const { failures } = await again({ patch: (row) => ({ ...divide(row), note: 'x' }) });
    assert.match(failures[0].message, /cut short has patched amount.*also sets note/);
  });
});

describe('a checkpoint that one version of the steps lacks', () => {
  function createVersions() {
    const charged = [];
    const start = pipeline('Row').step('Parsed', () => {});
    const charge = () => ({ receipt: charged.push('once') });
    const first = start
      .step('Charged', charge, { checkpoint: true })
      .step('Mailed', failsUntilMended);
    return { charged, first, second: start.step('Mailed', failsUntilMended) };
  }

  it('is not repeated when it comes back, and its result is there', async (t) => {
    const { charged, first, second } = createVersions();
    const options = withJournal(t);
    await first.run(rowsOf(1), options);
    // More failures than a log keeps.
    for (let i = 0; i < 45; i++) assert.deepEqual(await second.resume(options), summary(0, 1));
    const { rows } = await resume(first, { ...options, env });
    assert.deepEqual([charged, rows[0].receipt], [['once'], 1]);
  });

  it('nor in a job', async () => {
    const { charged, first, second } = createVersions();
    const job = jobOf({});
    for (const steps of [first, second])
      await assert.rejects(bullmqProcessor(steps)(job), /not yet/);
    assert.deepEqual(await bullmqProcessor(first, { env })(job), { receipt: 1 });
    assert.deepEqual(charged, ['once']);
  });
});
