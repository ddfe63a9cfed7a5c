'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { it } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { utils } = require('mnemonica');
const { bullmqFailures, bullmqProcessor, pipeline } = require('mnemonica/pipeline');
const { createFolder } = require('../../support/consumer.js');
const { follow, piped } = require('../../support/failures.js');
const { Program, exampleFolder, packagesOf, startRedis } = require('./support/programs.js');
const { PATIENT, drained } = require('./support/queues.js');

const { Queue, UnrecoverableError, Worker } = packagesOf('bullmq')('bullmq');

it('a row outlives a killed worker and a failed step', PATIENT, async (t) => {
  const connection = await startRedis(t);
  const script = path.join(__dirname, 'support/worker.js');
  const start = (...args) => new Program(t, process.execPath, [script, connection.port, ...args]);
  const queue = new Queue('orders', { connection });
  try {
    const doomed = start('hangs');
    await doomed.prints('ready');
    const { id } = await queue.add('order', { cents: '2500' }, { attempts: 2, jobId: 'A7' });
    await doomed.prints('Shipped');
    const successor = start();
    await successor.prints('ready');
    assert.deepEqual(await doomed.kill('SIGKILL'), [null, 'SIGKILL']);
    await drained(queue);
    await successor.kill('SIGTERM');

    assert.equal(doomed.output, 'ready\nParsed\nCharged\nPacked\nShipped\n');
    // From the checkpoint after the kill, and then from the step that failed.
    assert.equal(successor.output, 'ready\nPacked\nShipped\nShipped\n');
    const { returnvalue } = await queue.getJob(id);
    assert.deepEqual(returnvalue, { cents: '2500', receipt: 'R-A7', parcel: 'P-1' });
  } finally {
    await queue.close();
  }
});

it("failed jobs give their snapshots, and BullMQ's own errors work", PATIENT, async (t) => {
  const connection = await startRedis(t);
  const token = 'a secret token';
  const steps = pipeline('Row', { omit: ['token'] })
    .step('Signed', () => ({ token }))
    .step('Sent', (row) => {
      if (row.id > 0) throw new UnrecoverableError(`${row.token} was refused`);
    });
  const queue = new Queue('rows', { connection });
  const worker = new Worker('rows', bullmqProcessor(steps), { connection, concurrency: 8 });
  try {
    const opts = { attempts: 3 };
    await queue.addBulk(Array.from({ length: 600 }, (_, id) => ({ name: '', data: { id }, opts })));
    await drained(queue);
    const failures = (await bullmqFailures(queue)).map((saved) =>
      utils.restore(saved, steps.types),
    );
    assert.equal(new Set(failures.map(({ id }) => id)).size, 599);
    assert.ok(failures.every(({ name }) => name === 'UnrecoverableError'));
    const jobs = await queue.getJobs(['completed', 'failed']);
    assert.ok(jobs.every(({ attemptsMade }) => attemptsMade === 1));
    assert.ok(!JSON.stringify(jobs).includes(token));
  } finally {
    await Promise.all([worker.close(), queue.close()]);
  }
});

it("a job's cancellation reaches its step", PATIENT, async (t) => {
  const connection = await startRedis(t);
  const steps = pipeline('Row').step('Slow', (_, { key, signal }) => {
    setImmediate(() => worker.cancelJob(key));
    return sleep(1e9, undefined, { signal });
  });
  const queue = new Queue('rows', { connection });
  const worker = new Worker('rows', bullmqProcessor(steps), { connection });
  try {
    await queue.add('', {});
    await drained(queue);
    const [snapshot] = await bullmqFailures(queue);
    assert.equal(utils.restore(snapshot, steps.types).name, 'AbortError');
  } finally {
    await Promise.all([worker.close(), queue.close()]);
  }
});

it('the example runs the pipeline of examples/etl on two workers', PATIENT, async (t) => {
  const { port } = await startRedis(t);
  const folder = createFolder(t);
  const start = (script) =>
    new Program(
      t,
      process.execPath,
      ['--import', 'tsx', script, port, folder],
      exampleFolder('bullmq'),
    );
  const [main, ...workers] = ['main.ts', 'worker.ts', 'worker.ts'].map(start);
  assert.deepEqual(await main.ended, [0, null], main.output);
  assert.equal(main.output, '985 passed, 15 failed\n');
  for (const worker of workers) assert.equal((await worker.kill('SIGTERM'), worker.output), '');
  assert.equal(fs.readFileSync(path.join(folder, 'failures.jsonl'), 'utf8').split('\n').length, 16);
});

it(
  'the advice of mnemonica failures frees the jobs that an early step spoiled',
  PATIENT,
  async (t) => {
    const connection = await startRedis(t);
    const at = (version, currency) =>
      pipeline('Row')
        .step('Normal', () => ({ currency }), { version })
        .step('Priced', (row) => assert.ok(row.currency === 'CHF', 'no rate'));
    const queue = new Queue('rows', { connection });
    let worker = new Worker('rows', bullmqProcessor(at(1, 'chf')), { connection });
    try {
      await queue.addBulk(Array.from({ length: 20 }, (_, id) => ({ name: '', data: { id } })));
      await drained(queue);
      const { stdout } = piped(JSON.stringify(await bullmqFailures(queue)));
      await worker.close();
      worker = new Worker('rows', bullmqProcessor(at(2, 'CHF')), { connection });
      await follow(stdout, 'If Normal set currency wrongly, mend it, raise its version', { queue });
      await drained(queue);
      assert.deepEqual(await queue.getJobCounts('completed', 'failed'), {
        completed: 20,
        failed: 0,
      });
    } finally {
      await Promise.all([worker.close(), queue.close()]);
    }
  },
);
