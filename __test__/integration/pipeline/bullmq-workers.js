'use strict';

// A job that passes from one worker to another: after a stall, a kill, or an upgrade.

const assert = require('node:assert/strict');
const { it } = require('node:test');
const { bullmqProcessor, pipeline } = require('mnemonica/pipeline');
const { rowsOf } = require('../../support/pipeline.js');
const { BATCH_SIZE, orders } = require('./support/orders.js');
const { PATIENT, createQueue, drained } = require('./support/queues.js');

for (const [step, outcome, before] of [
  ['Checked', 'fails', 'Reserved\nChecked\n'],
  ['Checked', 'passes', 'Reserved\nChecked\n'],
  ['Reserved', 'passes', 'Reserved\n'],
]) {
  it(
    `a worker that stalls in ${step} and then ${outcome} saves nothing, and stops`,
    PATIENT,
    async (t) => {
      const { queue, work, spawn, settled } = await createQueue(t);
      const stalled = spawn('stalling-worker.js', step, outcome);
      const job = await queue.add('order', { id: 1 });
      await stalled.prints(step);

      const calls = [];
      function call(name) {
        const isFirst = !calls.includes(name);
        calls.push(name);
        if (name === 'Shipped' && isFirst) throw new Error('the carrier is busy');
      }
      work(bullmqProcessor(orders, { env: { call } }), { stalledInterval: 200 });
      const { data, failedReason } = await settled(job);
      assert.equal(failedReason, 'the carrier is busy');

      stalled.child.stdin.write('.');
      await stalled.prints('ended');
      await stalled.kill('SIGKILL');
      assert.equal(stalled.output, `${before}ended\n`);
      assert.deepEqual((await queue.getJob(job.id)).data, data);

      await job.retry();
      assert.equal(await (await settled(job)).getState(), 'completed');
      assert.equal(calls[0], step);
      assert.deepEqual(calls.slice(calls.indexOf('Charged')), ['Charged', 'Shipped', 'Shipped']);
    },
  );
}

it(
  'a worker is killed in the middle of a batch, and another takes its rows',
  PATIENT,
  async (t) => {
    const { queue, spawn } = await createQueue(t);
    const rows = rowsOf(8 * BATCH_SIZE);
    await queue.addBulk(rows.map((data) => ({ name: 'order', data })));
    const doomed = spawn('batching-worker.js', 'hangs');
    await doomed.prints('begun');
    const survivor = spawn('batching-worker.js');
    await survivor.prints('stored');
    assert.deepEqual(await doomed.kill('SIGKILL'), [null, 'SIGKILL']);
    await drained(queue);
    await survivor.kill('SIGTERM');

    const callsOf = (kind, ...workers) =>
      workers.flatMap(({ output }) =>
        output
          .trim()
          .split('\n')
          .map((line) => JSON.parse(line)[kind])
          .filter(Boolean),
      );
    const ids = rows.map(({ id }) => id);
    for (const kind of ['priced', 'stored'])
      assert.deepEqual(
        callsOf(kind, doomed, survivor)
          .flat()
          .sort((a, b) => a - b),
        ids,
        kind,
      );
    assert.deepEqual(
      callsOf('stored', survivor).map(({ length }) => length),
      Array(7).fill(BATCH_SIZE),
    );
    assert.deepEqual(
      (await queue.getCompleted())
        .map(({ returnvalue }) => returnvalue)
        .sort((a, b) => a.id - b.id),
      ids.map((id) => ({ id, cents: 100 * id, entry: `E${100 * id}` })),
    );
  },
);

// The fixture is the data of two jobs, as Redis held it after a worker of 1.5.0 had run these steps.
// One job had failed in Shipped, and the worker was killed while the other was there.
it('jobs of format 1 go on where they stopped', PATIENT, async (t) => {
  const { queue, work, settled } = await createQueue(t);
  const calls = { refused: [], killed: [] };
  const noting = (name, step) => (row, context) => (calls[context.key].push(name), step(row));
  const steps = pipeline('Order', { omit: ['card'] })
    .step(
      'Parsed',
      noting('Parsed', (row) => ({ cents: BigInt(row.cents), due: new Date(5) })),
    )
    .step(
      'Charged',
      noting('Charged', () => ({ receipt: 'a second one' })),
      { checkpoint: true },
    )
    .step(
      'Packed',
      noting('Packed', () => ({ box: 'small' })),
    )
    .step(
      'Shipped',
      noting('Shipped', (row) => ({ label: `${row.cents + 1n} by ${row.due.getTime()}` })),
    );
  work(bullmqProcessor(steps));
  for (const [jobId, data] of Object.entries(require('./fixtures/jobs-format-1.json'))) {
    assert.equal(data.$mnemonica.format, 1);
    const { returnvalue } = await settled(await queue.add('order', data, { jobId }));
    assert.deepEqual(returnvalue, {
      cents: '2500',
      due: new Date(5).toJSON(),
      receipt: `R-${jobId}`,
      box: 'small',
      label: '2501 by 5',
    });
  }
  assert.deepEqual(calls, { refused: ['Shipped'], killed: ['Packed', 'Shipped'] });
});
