'use strict';

// What BullMQ does to a job behind the processor's back, on plain stand-ins.

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { bullmqFailures, bullmqProcessor, final, pipeline } = require('mnemonica/pipeline');
const { failsUntilMended, rejectionOf, rowsOf } = require('../support/pipeline.js');
const { inFakeTime, sleep } = require('./support/clock.js');
const { jobOf } = require('./support/jobs.js');

const env = { isMended: true };
const messageIn = ({ steps }) => steps.at(-1).error.value.message;

describe('a worker that has lost its lock', () => {
  const stalls = {
    'and fails': [failsUntilMended, {}],
    'and passes a step': [() => {}, {}],
    'and passes a checkpoint': [() => {}, { checkpoint: true }],
    'and would try again': [failsUntilMended, { attempts: 3 }],
  };
  for (const [kind, [fn, options]] of Object.entries(stalls)) {
    it(`${kind} saves nothing, and starts no further step`, () =>
      inFakeTime(async () => {
        const job = jobOf({ id: 1 });
        const calls = [];
        let owner = 'ours';
        job.extendLock = async (token) => Number(token === owner);
        const stall = async (row, context) => {
          calls.push('Stalled');
          await sleep(40_000);
          owner = 'theirs';
          return fn(row, context);
        };
        const steps = pipeline('Row')
          .step('Stalled', stall, options)
          .step('Charged', () => void calls.push('Charged'));
        await assert.rejects(bullmqProcessor(steps)(job, 'ours'), /lost its lock|not yet/);
        assert.deepEqual([calls, job.data], [['Stalled'], { id: 1 }]);
      }));
  }

  it('on one job of a batch still finishes the others', () =>
    inFakeTime(async () => {
      const sent = [];
      const send = (_, { keys }) => void sent.push(keys);
      const process = bullmqProcessor(
        pipeline('Row').batch('Sent', send, { size: 3, checkpoint: true }),
      );
      const jobs = [0, 1].map((held) =>
        Object.assign(jobOf({}, `job ${held}`), { extendLock: async () => held }),
      );
      const outcomes = await Promise.allSettled(jobs.map((job) => process(job, 'token')));
      assert.deepEqual(
        [sent, outcomes.map(({ status }) => status)],
        [[['job 1']], ['rejected', 'fulfilled']],
      );
    }));
});

describe("a job whose data was copied from another's", () => {
  const define = (name) =>
    pipeline(name)
      .step('Charged', ({ id }) => ({ charged: `${name} ${id}` }), { checkpoint: true })
      .step('Mailed', failsUntilMended);

  async function savedData(options) {
    const job = jobOf({ id: 1 });
    await assert.rejects(bullmqProcessor(define('Row'), options)(job), /not yet/);
    return job.data;
  }

  for (const key of [undefined, (row) => row.id]) {
    it(`starts afresh under another ${key ? 'key' : 'id'}`, async () => {
      const copy = jobOf({ ...(await savedData({ key })), id: 2 }, '2');
      assert.deepEqual(await bullmqProcessor(define('Row'), { env, key })(copy), {
        id: 2,
        charged: 'Row 2',
      });
    });
  }

  it('starts afresh in another pipeline', async () => {
    const copy = jobOf(await savedData());
    assert.deepEqual(await bullmqProcessor(define('Other'), { env })(copy), {
      id: 1,
      charged: 'Other 1',
    });
  });
});

describe("BullMQ's own errors", () => {
  class UnrecoverableError extends Error {
    name = this.constructor.name;
  }
  class DelayedError extends Error {
    name = this.constructor.name;
  }
  class Declined extends UnrecoverableError {}
  const isUnrecoverable = (error) =>
    error instanceof UnrecoverableError || error.name === 'UnrecoverableError';

  /** For each: how to make it, and how BullMQ knows it. */
  const errors = {
    UnrecoverableError: [() => new UnrecoverableError('no'), isUnrecoverable],
    'a subclass of it': [() => new Declined('no'), isUnrecoverable],
    DelayedError: [() => new DelayedError(), (error) => error.name === 'DelayedError'],
    RateLimitError: [
      () => new Error('bullmq:rateLimitExceeded'),
      (error) => error.message === 'bullmq:rateLimitExceeded',
    ],
  };
  const places = {
    'a step': (start, fn) => start.step('Sent', fn, { attempts: 3 }),
    'a batch': (start, fn) => start.batch('Sent', fn, { size: 1, attempts: 3 }),
    'a child': (start, fn) =>
      start.each('Parts', () => [{}], places['a step'](pipeline('Part'), fn), { into: 'parts' }),
  };
  for (const [kind, [create, isKnown]] of Object.entries(errors)) {
    for (const [place, define] of Object.entries(places)) {
      it(`reach it at once, with or without omit: ${kind} in ${place}`, async () => {
        for (const omit of [undefined, ['card']]) {
          let calls = 0;
          const steps = define(
            pipeline('Row', { omit }),
            () => (calls++, Promise.reject(create())),
          );
          const error = await rejectionOf(bullmqProcessor(steps)(jobOf({ card: '4242' })));
          assert.deepEqual([calls, isKnown(error)], [1, true]);
        }
      });
    }
  }

  it("are not another package's RateLimitError", async () => {
    class RateLimitError extends Error {}
    let calls = 0;
    const steps = places['a step'](
      pipeline('Row'),
      () => (calls++, Promise.reject(new RateLimitError())),
    );
    await assert.rejects(bullmqProcessor(steps)(jobOf({})), RateLimitError);
    assert.equal(calls, 3);
  });
});

describe('bullmqFailures', () => {
  it('has the last error of a job that failed in a step, and then outside one', async () => {
    const job = jobOf({});
    const steps = pipeline('Row').step('Checked', failsUntilMended);
    job.failedReason = (await rejectionOf(bullmqProcessor(steps)(job))).message;
    const queue = { name: 'Rows', getJobs: async (_, start) => [job].slice(start) };
    assert.deepEqual((await bullmqFailures(queue)).map(messageIn), ['not yet']);
    job.failedReason = 'stalled';
    assert.deepEqual((await bullmqFailures(queue)).map(messageIn), ['stalled']);
  });

  for (const retried of [1, 50, 700]) {
    it(`misses no job if ${retried} are retried while it pages`, async () => {
      const jobs = rowsOf(1200).map(({ id }) => ({ ...jobOf({}, `${id}`), failedReason: `${id}` }));
      let pages = 0;
      async function getJobs(_, start, end) {
        if (++pages === 2) jobs.splice(0, retried);
        return jobs.slice(start, end + 1);
      }
      const found = (await bullmqFailures({ name: 'Rows', getJobs })).map(messageIn);
      assert.equal(new Set(found).size, found.length);
      assert.deepEqual(
        jobs.filter(({ id }) => !found.includes(id)),
        [],
      );
    });
  }
});

it('bullmqFailures tells of a job that has failed for good', async () => {
  const job = jobOf({});
  const steps = pipeline('Row').step('Only', () => Promise.reject(final(new Error('declined'))));
  await assert.rejects(bullmqProcessor(steps)(job), /declined/);
  const getJobs = async (_, start) => [job].slice(start);
  const [snapshot] = await bullmqFailures({ name: 'Rows', getJobs });
  assert.equal(snapshot.steps.at(-1).props.final, true);
});
