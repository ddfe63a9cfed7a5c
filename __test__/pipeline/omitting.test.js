'use strict';

// An omitted value is in no text that a journal or a job stores.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { it } = require('node:test');
const { bullmqProcessor, pipeline } = require('mnemonica/pipeline');
const support = require('../support/pipeline.js');
const { inFakeTime, sleep } = require('./support/clock.js');
const { jobOf, work } = require('./support/jobs.js');

const { failsUntilMended, rejectionOf, rowsOf, summary, withJournal } = support;
const env = { isMended: true };
const start = pipeline('Row', { omit: ['card'] });
const cardOf = (id) => `4242-4242-${id}`;
const rows = rowsOf(3).map(({ id }) => ({ id, card: cardOf(id) }));

const assertClean = (text) => assert.equal(text.includes('4242-4242'), false);
const fileOf = ({ journal }) => fs.readFileSync(journal, 'latin1');

const patches = {
  'sets it and throws': (row) => {
    row.card = cardOf(row.id);
    throw new Error(`refused ${row.card}`);
  },
  'throws before it has set it': ({ id }) => {
    throw new Error(`refused ${cardOf(id)}`);
  },
};
for (const [kind, patch] of Object.entries(patches)) {
  const steps = start.step('First', () => {}).step('Checked', failsUntilMended);

  it(`a patch that ${kind} leaves it out of the journal`, async (t) => {
    const options = withJournal(t);
    await steps.run(rows, options);
    assert.deepEqual(await steps.resume({ ...options, env, patch }), summary(0, 3));
    assertClean(fileOf(options));
  });

  for (const [where, input] of [
    ['input', rows[0]],
    ['patch alone', { id: 0 }],
  ]) {
    it(`and out of a job's failedReason, if it is in the ${where}`, async () => {
      const job = jobOf(input);
      await assert.rejects(bullmqProcessor(steps)(job), /not yet/);
      const { message, stack } = await rejectionOf(bullmqProcessor(steps, { env, patch })(job));
      assertClean(message + stack + JSON.stringify(job.data.$mnemonica));
    });
  }
}

/** A user's own bulk insert, whose one error reaches its rows one after the other. */
function createBulkSteps() {
  const cards = [];
  return start.step('Stored', async ({ id, card }) => {
    cards.push(card);
    await sleep(10 + id);
    throw new Error(`refused ${cards}`);
  });
}

it("one error of several rows is saved without the other rows' values", (t) =>
  inFakeTime(async () => {
    const options = withJournal(t, { concurrency: 3 });
    assert.deepEqual(await createBulkSteps().run(rows, options), summary(0, 3));
    assertClean(fileOf(options));
  }));

it("and thrown to BullMQ without the other jobs'", () =>
  inFakeTime(async () => {
    const jobs = rows.map((row) => jobOf(row, `job ${row.id}`));
    for (const { reason } of await work(bullmqProcessor(createBulkSteps()), jobs, 3)) {
      assert.match(reason.message, /^refused/);
      assertClean(reason.message + reason.stack);
    }
    assertClean(JSON.stringify(jobs.map(({ data }) => data.$mnemonica)));
  }));

it('the error of a batch is saved without the values of any of its rows', async (t) => {
  const store = (batch) => Promise.reject(new Error(`refused ${batch.map(({ card }) => card)}`));
  const options = withJournal(t);
  assert.deepEqual(
    await start.batch('Stored', store, { size: 3 }).run(rows, options),
    summary(0, 3),
  );
  assert.ok(fileOf(options).includes('refused '));
  assertClean(fileOf(options));
});

it('a column whose name starts with a byte order mark is left out too', async (t) => {
  const options = withJournal(t);
  const steps = start.step('Checked', failsUntilMended);
  assert.deepEqual(await steps.run([{ id: 0, '\ufeffcard': cardOf(0) }], options), summary(0, 1));
  assertClean(fileOf(options));
});
