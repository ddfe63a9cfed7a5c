'use strict';

// Each piece of advice is run as it was printed, and has to make the rows pass.

const assert = require('node:assert/strict');
const { it } = require('node:test');
const { createTypesCollection, utils } = require('mnemonica');
const { bullmqFailures, bullmqProcessor, final, pipeline } = require('mnemonica/pipeline');
const { failures, follow, linesOf, piped } = require('../support/failures.js');
const support = require('../support/pipeline.js');

const { failsUntilMended, rejectionOf, rowsOf, summary, withJournal } = support;

const env = { isMended: true };
const simple = pipeline('Row').step('Only', failsUntilMended);
const textOf = ({ journal }) => failures(journal).stdout;

/** Until it is mended, `Normal` writes a currency that `Priced` does not know. */
const normal = (_row, context) => ({ currency: context.env?.isMended ? 'CHF' : 'chf' });
function price({ currency }) {
  if (currency !== 'CHF') throw new RangeError('no rate');
}

it('resume, after a fault outside the pipeline', async (t) => {
  const options = withJournal(t);
  await simple.run(rowsOf(3), options);
  assert.deepEqual(
    await follow(textOf(options), 'To retry', { pipeline: simple, env }),
    summary(3),
  );
});

it('run, after a stop, and then resume for the rows that had failed', async (t) => {
  const options = withJournal(t, { maxFailures: 1 });
  await rejectionOf(simple.run(rowsOf(9), options));
  const text = textOf(options);
  const scope = { pipeline: simple, env, source: rowsOf(9), key: options.key };
  assert.deepEqual(await follow(text, 'To read the rest', scope), summary(7, 0, 2));
  assert.deepEqual(await follow(text, 'To retry', scope), summary(2));
  assert.equal(textOf(options), 'Row: no row failed, 9 passed\n');
});

it('from, where an earlier step set the suspect', async (t) => {
  const steps = pipeline('Row').step('Normal', normal).step('Priced', price);
  const options = withJournal(t);
  await steps.run(rowsOf(3), options);
  const [text, scope] = [textOf(options), { pipeline: steps, env }];
  assert.deepEqual(await follow(text, 'Otherwise', scope), summary(0, 3));
  assert.deepEqual(await follow(text, 'If Normal set currency wrongly', scope), summary(3));
  assert.doesNotMatch(text, /checkpoint/);
});

it('no step is blamed for an outage', async (t) => {
  const busy = () => Promise.reject(new Error('HTTP 503'));
  const options = withJournal(t);
  await pipeline('Row').step('Normal', normal).step('Sent', busy).run(rowsOf(3), options);
  assert.match(textOf(options), /set by Normal\n[^]*--key 0\nTo retry: /);
});

it('from names the checkpoint that it repeats, and repeats none for other rows', async (t) => {
  const calls = [];
  const steps = pipeline('Row')
    .step('Normal', (row, context) => (row.id < 2 ? normal(row, context) : { currency: 'CHF' }))
    .step('Logged', ({ id }) => void calls.push(`log ${id}`), { checkpoint: true })
    .step('Priced', price)
    .step('Charged', ({ id }) => void calls.push(`charge ${id}`), { checkpoint: true })
    .step('Mailed', failsUntilMended);
  const options = withJournal(t);
  await steps.run(rowsOf(3), options);
  const text = textOf(options);
  assert.match(
    text,
    /"Priced" }\)\n {2}That calls the checkpoint Logged again, for every row that/,
  );
  calls.length = 0;
  assert.deepEqual(await follow(text, 'If Normal', { pipeline: steps, env }), summary(2, 0, 1));
  assert.deepEqual(calls, ['log 0', 'charge 0', 'log 1', 'charge 1']);
});

it('final: true, which the other advice leaves out', async (t) => {
  const steps = pipeline('Row').step('Charged', (row, context) => {
    if (row.id === 0 && !context.env) throw final(new Error('declined'));
    failsUntilMended(row, context);
  });
  const options = withJournal(t);
  await steps.run(rowsOf(3), options);
  const scope = { pipeline: steps, env };
  assert.deepEqual(await follow(textOf(options), 'To retry:', scope), summary(2, 0, 1));
  assert.doesNotMatch(textOf(options), /To retry:/);
  assert.deepEqual(await follow(textOf(options), 'To retry the 1 row', scope), summary(1));
});

for (const checkpoint of [false, true]) {
  const ordersOf = (split, lines) =>
    pipeline('Order').each('Lines', split, lines.step('Priced', price), { into: 'lines' });

  it(`a version, where a child's step set the suspect (checkpoint: ${checkpoint})`, async (t) => {
    const at = (version) =>
      ordersOf(() => [{}, {}], pipeline('Line').step('Normal', normal, { version, checkpoint }));
    const options = withJournal(t);
    await at(1).run(rowsOf(2), options);
    const when = 'If Normal set currency wrongly, mend it and raise its version';
    assert.deepEqual(await follow(textOf(options), when, { pipeline: at(2), env }), summary(2));
  });

  it(`from, where the children's input has the suspect (checkpoint: ${checkpoint})`, async (t) => {
    const lines = pipeline('Line').step('Logged', () => {}, { checkpoint });
    const steps = ordersOf((row, context) => [normal(row, context)], lines);
    const options = withJournal(t);
    await steps.run(rowsOf(2), options);
    const text = textOf(options);
    const cost = /checkpoint Logged again, for every row .* and for its children that passed too/;
    assert.equal(cost.test(text), checkpoint);
    assert.deepEqual(await follow(text, 'If Lines set', { pipeline: steps, env }), summary(2));
  });

  // `../integration/pipeline/bullmq.js` follows it on the real BullMQ.
  it(`a version, on BullMQ (checkpoint: ${checkpoint})`, async () => {
    const at = (version) =>
      pipeline('Row').step('Normal', normal, { version, checkpoint }).step('Priced', price);
    const updateData = async (data) => void (job.data = structuredClone(data));
    const job = { id: '1', data: {}, timestamp: 0, updateData };
    await assert.rejects(bullmqProcessor(at(1))(job), RangeError);
    const getJobs = async (_states, start) => [job].slice(start);
    const text = piped(JSON.stringify(await bullmqFailures({ name: 'rows', getJobs }))).stdout;
    assert.match(
      text,
      /If a checkpoint must run again for that, give bullmqProcessor rerun: 'changed'/,
    );
    const processor = bullmqProcessor(at(2), { env, rerun: checkpoint ? 'changed' : undefined });
    const queue = { retryJobs: () => processor(job) };
    const when = 'If Normal set currency wrongly, mend it, raise its version';
    assert.deepEqual(await follow(text, when, { queue }), { currency: 'CHF' });
  });
}

it('retry, for the snapshot of a type', async () => {
  const types = createTypesCollection();
  let isMended = false;
  const Row = types.define('Row', function () {});
  Row.define('Priced', function () {
    failsUntilMended(this, { env: { isMended } });
    this.euros = 5;
  });
  const snapshot = utils.snapshot(await rejectionOf((async () => new Row().Priced())()));
  isMended = true;
  const { stdout } = piped(linesOf([snapshot]));
  assert.equal((await follow(stdout, 'To retry', { utils, snapshot, types })).euros, 5);
});
