'use strict';

// The processor on jobs that are plain objects. `../integration/pipeline` has the real BullMQ.

const assert = require('node:assert/strict');
const { it } = require('node:test');
const { bullmqFailures, bullmqProcessor, pipeline } = require('mnemonica/pipeline');
const { failsUntilMended } = require('../support/pipeline.js');

const env = { isMended: true };

function jobOf(data, id = '1') {
  const updateData = async (next) => void (job.data = JSON.parse(JSON.stringify(next)));
  const job = { id, data, timestamp: 0, updateData };
  return job;
}

/** A job that has failed in `steps`. */
async function failedIn(steps, data) {
  const job = jobOf(data);
  await assert.rejects(bullmqProcessor(steps)(job), RangeError);
  return job;
}

const lastDigit = (row) => ({ last: row.card.at(-1) });

it('a row that has passed no step starts from its input, omitted fields included', async () => {
  const steps = pipeline('Row', { omit: ['card'] })
    .step('First', failsUntilMended)
    .step('Read', lastDigit);
  const job = await failedIn(steps, { card: '4242' });
  assert.deepEqual(await bullmqProcessor(steps, { env })(job), { last: '2' });
});

it('a later one needs a patch for them', async () => {
  const steps = pipeline('Row', { omit: ['card'] })
    .step('First', () => {})
    .step('Second', failsUntilMended)
    .step('Read', lastDigit);
  const job = await failedIn(steps, { card: '4242' });
  await assert.rejects(bullmqProcessor(steps, { env })(job), /reads card/);
  const patch = (_row, _failure, { data }) => ({ card: data.card });
  assert.deepEqual(await bullmqProcessor(steps, { env, patch })(job), { last: '2' });
});

it('a result is JSON data, with all but the omitted fields', async () => {
  class Money {
    toJSON = () => '2.50';
  }
  const fields = { price: new Money(), cents: 250n, user: { name: 'Ada', pin: 1234 } };
  const steps = pipeline('Row', { omit: ['user.pin'] }).step('Set', () => fields);
  const expected = { price: '2.50', cents: '250', user: { name: 'Ada' } };
  assert.deepEqual(await bullmqProcessor(steps)(jobOf({})), expected);
});

it('a changed input starts afresh, unless a checkpoint has passed', async () => {
  for (const checkpoint of [false, true]) {
    const steps = pipeline('Row')
      .step('Doubled', ({ n }) => ({ n: 2 * n }), { checkpoint })
      .step('Last', failsUntilMended);
    const job = await failedIn(steps, { n: 1 });
    job.data.n = 5;
    assert.deepEqual(await bullmqProcessor(steps, { env })(job), { n: checkpoint ? 2 : 10 });
  }
});

it("a step that changes a nested value leaves the job's input alone", async () => {
  const steps = pipeline('Row').step('Added', (row, context) => {
    row.lines.push('fee');
    failsUntilMended(row, context);
  });
  const job = await failedIn(steps, { lines: [] });
  assert.deepEqual(await bullmqProcessor(steps, { env })(job), { lines: ['fee'] });
});

it('a job is left as it is if its checkpoint would run again, or its format is newer', async () => {
  const define = (start) =>
    start.step('Stored', () => {}, { checkpoint: true }).step('Last', failsUntilMended);
  const job = await failedIn(define(pipeline('Row')), {});
  const { data } = job;
  const changed = bullmqProcessor(define(pipeline('Row').step('New', () => {})), { env });
  await assert.rejects(changed(job), /would run the checkpoint Stored again/);
  data.$mnemonica.format = 9;
  await assert.rejects(changed(job), /has format 9/);
  assert.equal(job.data, data);
});

it('bullmqFailures also has the jobs that failed outside their steps', async () => {
  const stored = pipeline('Row').step('Stored', () => {}, { checkpoint: true });
  const stalled = [jobOf({}, '2'), jobOf({ card: '4242' }, '3')];
  await bullmqProcessor(stored)(stalled[0]);
  for (const job of stalled) job.failedReason = 'stalled';
  const jobs = [await failedIn(stored.step('Last', failsUntilMended), {}), undefined, ...stalled];
  const getJobs = async (_, start, end) => jobs.slice(start, end + 1);
  const snapshots = await bullmqFailures({ name: 'Rows', getJobs });
  assert.deepEqual(
    snapshots
      .map(({ steps }) => steps.at(-1))
      .map((step) => [step.props.key, step.error.value.message]),
    [
      ['1', 'not yet'],
      ['2', 'stalled'],
      ['3', 'stalled'],
    ],
  );
  assert.doesNotMatch(JSON.stringify(snapshots), /4242/);
});

it('the processor needs a pipeline', () => {
  assert.throws(() => bullmqProcessor(() => {}), /expected what pipeline\(\) gives/);
});
