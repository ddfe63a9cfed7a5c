'use strict';

// What a job's data and BullMQ's own errors do to a row, and what `bullmqFailures` then tells.

const assert = require('node:assert/strict');
const { it } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { utils } = require('mnemonica');
const { bullmqFailures, bullmqProcessor, final, pipeline } = require('mnemonica/pipeline');
const { rowsOf } = require('../../support/pipeline.js');
const { PATIENT, bullmq, createQueue, drained } = require('./support/queues.js');

const { DelayedError, RateLimitError, UnrecoverableError } = bullmq;

/** A pipeline whose checkpoint notes each row's id in `charged`. */
const charging = (name, charged) =>
  pipeline(name).step('Charged', ({ id }) => (charged.push(id), { receipt: `${name} ${id}` }), {
    checkpoint: true,
  });

const thrower = (error) => () => {
  throw error;
};

it('data copied from a finished job is a new row', PATIENT, async (t) => {
  const { queue, work, settled } = await createQueue(t);
  const charged = [];
  const steps = charging('Order', charged).step('Last', () => {});
  work(bullmqProcessor(steps, { key: (row) => row.id }));
  const { data } = await settled(await queue.add('', { id: 1 }));
  assert.ok(data.$mnemonica);
  const { returnvalue } = await settled(await queue.add('', { ...data, id: 2 }));
  assert.deepEqual([charged, returnvalue], [[1, 2], { id: 2, receipt: 'Order 2' }]);
});

it('so is data that is handed to another pipeline under the same key', PATIENT, async (t) => {
  const { queue, work, settled } = await createQueue(t);
  const charged = [];
  const processorOf = (name) => bullmqProcessor(charging(name, charged), { key: (row) => row.id });
  const processors = { Order: processorOf('Order'), Refund: processorOf('Refund') };
  work((job, token) => processors[job.name](job, token));
  const { data } = await settled(await queue.add('Order', { id: 1 }));
  assert.ok(data.$mnemonica);
  const { returnvalue } = await settled(await queue.add('Refund', data));
  assert.deepEqual([charged, returnvalue], [[1, 1], { id: 1, receipt: 'Refund 1' }]);
});

class Declined extends UnrecoverableError {}

for (const [title, errorOf] of Object.entries({
  UnrecoverableError: (message) => new UnrecoverableError(message),
  'a subclass of UnrecoverableError': (message) => new Declined(message),
  'final(error)': (message) => final(new Error(message)),
})) {
  it(`${title} gets no further attempt, with or without omit`, PATIENT, async (t) => {
    const { queue, work, settled } = await createQueue(t);
    for (const omit of [[], ['card']]) {
      let calls = 0;
      const charge = (row) => (calls++, Promise.reject(errorOf(`${row.card} was declined`)));
      const steps = pipeline('Order', { omit }).step('Charged', charge, { attempts: 3 });
      const worker = work(bullmqProcessor(steps));
      const job = await settled(await queue.add('', { card: '4242-4242' }, { attempts: 5 }));
      await worker.close();
      assert.deepEqual([calls, job.attemptsMade, await job.getState()], [1, 1, 'failed']);
      assert.equal(job.failedReason.includes('4242'), omit.length === 0);
    }
  });
}

for (const [title, postpone] of Object.entries({
  RateLimitError: ({ queue }) => queue.rateLimit(50).then(() => new RateLimitError()),
  DelayedError: ({ job, token }) =>
    job.moveToDelayed(Date.now() + 50, token).then(() => new DelayedError()),
})) {
  it(`BullMQ gets a ${title} at once, and the job goes on later`, PATIENT, async (t) => {
    const { queue, work, settled } = await createQueue(t);
    const [charged, events, current] = [[], [], { queue }];
    async function send() {
      if (events.push('Sent') === 2) throw await postpone(current);
    }
    const processor = bullmqProcessor(
      charging('Order', charged).step('Sent', send, { attempts: 3 }),
    );
    function take(job, token) {
      events.push('taken');
      Object.assign(current, { job, token });
      return processor(job, token);
    }
    work(take, { limiter: { max: 100, duration: 10 } });
    const job = await settled(await queue.add('', { id: 1 }));
    assert.deepEqual(events, ['taken', 'Sent', 'taken', 'Sent']);
    assert.deepEqual([charged, await job.getState()], [[1], 'completed']);
  });
}

it('a job that last failed outside its steps is listed with that error', PATIENT, async (t) => {
  const { queue, work, settled } = await createQueue(t);
  const steps = charging('Order', []).step('Sent', thrower(new Error('the carrier is busy')));
  const processor = bullmqProcessor(steps);
  work((job, token) =>
    job.attemptsMade === 0 ? processor(job, token) : Promise.reject(new Error('no such tenant')),
  );
  await settled(await queue.add('', { id: 1 }, { attempts: 2 }));
  const failures = (await bullmqFailures(queue)).map((saved) => utils.restore(saved, steps.types));
  assert.deepEqual(
    failures.map(({ message, receipt }) => [message, receipt]),
    [['no such tenant', 'Order 1']],
  );
});

it('no failed job is missed when others are retried between two pages', PATIENT, async (t) => {
  const { queue, work } = await createQueue(t);
  const steps = pipeline('Order').step('Sent', thrower(new Error('refused')));
  const worker = work(bullmqProcessor(steps), { concurrency: 50 });
  await queue.addBulk(rowsOf(620).map((data) => ({ name: '', data })));
  await drained(queue);
  await worker.close();

  let pages = 0;
  async function getJobs(...args) {
    const page = await queue.getJobs(...args);
    if (++pages === 1) await Promise.all(page.slice(0, 50).map((job) => job.retry()));
    return page;
  }
  const listed = (await bullmqFailures({ name: queue.name, getJobs })).map(
    (saved) => saved.steps.at(-1).props.key,
  );
  const stillFailed = (await queue.getFailed()).map(({ id }) => id);
  assert.equal(stillFailed.length, 570);
  assert.deepEqual(
    stillFailed.filter((id) => !listed.includes(id)),
    [],
  );
  assert.equal(new Set(listed).size, listed.length);
});

it("the default key is the job's id, which a new queue gives out again", PATIENT, async (t) => {
  const steps = pipeline('Order').step('Keyed', (_, { key }) => ({ key }));
  for (const { queue, work, settled } of [await createQueue(t), await createQueue(t)]) {
    work(bullmqProcessor(steps));
    assert.deepEqual((await settled(await queue.add('', {}))).returnvalue, { key: '1' });
  }
});

it('a cancelled job gets its next attempt, from where it stopped', PATIENT, async (t) => {
  const { queue, work, settled } = await createQueue(t);
  const charged = [];
  let calls = 0;
  const steps = charging('Order', charged).step('Slow', (_, { key, signal }) => {
    if (++calls > 1) return undefined;
    setImmediate(() => worker.cancelJob(key));
    return sleep(1e9, undefined, { signal });
  });
  const worker = work(bullmqProcessor(steps));
  const job = await settled(await queue.add('', { id: 1 }, { attempts: 2 }));
  assert.deepEqual([charged, calls, await job.getState()], [[1], 2, 'completed']);
});

it("retry('completed') does not run a passed checkpoint again", PATIENT, async (t) => {
  const { queue, work, settled } = await createQueue(t);
  const charged = [];
  work(bullmqProcessor(charging('Order', charged)));
  const first = await settled(await queue.add('', { id: 1 }));
  await first.retry('completed');
  const { attemptsStarted, returnvalue } = await settled(first);
  assert.deepEqual(
    [attemptsStarted, charged, returnvalue],
    [2, [1], { id: 1, receipt: 'Order 1' }],
  );
});

it('a raised version sends a failed job back to that step', PATIENT, async (t) => {
  const { queue, work, settled } = await createQueue(t);
  const charged = [];
  const processorWith = (version, parse) =>
    bullmqProcessor(
      charging('Order', charged)
        .step('Parsed', (row) => ({ euros: parse(row.price) }), { version })
        .step('Checked', (row) => assert.ok(row.euros > 0, 'no price')),
    );
  const faulty = work(processorWith(1, (price) => Number(price) || 0));
  const job = await settled(await queue.add('', { id: 1, price: '2,50' }));
  assert.equal(job.failedReason, 'no price');
  await faulty.close();

  work(processorWith(2, (price) => Number(price.replace(',', '.'))));
  await job.retry();
  assert.deepEqual([(await settled(job)).returnvalue.euros, charged], [2.5, [1]]);
});

it("a job's next attempt repeats no checkpoint of its children", PATIENT, async (t) => {
  const { queue, work, settled } = await createQueue(t);
  const calls = [];
  function embed(rows, { keys }) {
    const isFirst = calls.push(keys) === 1;
    return rows.map(({ id }) => (isFirst && id === 2 ? new Error('busy') : { vector: [id] }));
  }
  const chunks = pipeline('Chunk')
    .filter('Wanted', ({ id }) => id > 0)
    .batch('Embedded', embed, { size: 10, checkpoint: true });
  work(
    bullmqProcessor(
      pipeline('Document').each('Chunks', () => rowsOf(4), chunks, { into: 'chunks' }),
    ),
  );
  const { returnvalue } = await settled(await queue.add('', {}, { attempts: 2, jobId: 'D' }));
  assert.deepEqual(calls, [['D/1', 'D/2', 'D/3'], ['D/2']]);
  assert.deepEqual(returnvalue, { chunks: [1, 2, 3].map((id) => ({ id, vector: [id] })) });
});
