'use strict';

// Usage: node worker.js REDIS_PORT
// A step that fails is saved in its job, and BullMQ's next attempt retries just that step. Kill the
// worker in the middle of a job and start it again: the job goes on from what was last saved.

const { setTimeout: sleep } = require('node:timers/promises');
const { Worker } = require('bullmq');
const { utils } = require('../..'); // 'mnemonica' in your project
const { QUEUE, connectionFromArguments } = require('./shared.js');

/** Stands for the client of a slow service, which is busy the first time that it is asked. */
const carrier = {
  calls: 0,
  async book() {
    await sleep(Number(process.env.CARRIER_MS ?? 100));
    if (++this.calls > 1) return `P-${this.calls}`;
    throw Object.assign(new Error('the carrier is busy'), { code: 'EBUSY' });
  },
};

/** A client cannot be saved, so each worker supplies its own. */
const refs = { carrier };

/** @param {import('bullmq').Job} job */
async function ship(job) {
  /** @type {any} */
  const saved = utils.restore(job.data, undefined, { refs });
  const hasFailed = saved instanceof Error;
  const reason = hasFailed ? `, after: ${saved.message}` : '';
  console.log(`shipping a ${utils.extract(saved).item}, attempt ${job.attemptsStarted}${reason}`);
  try {
    return utils.snapshot(await (hasFailed ? utils.retry(saved) : saved.Shipped(carrier)));
  } catch (error) {
    await job.updateData(utils.snapshot(error, { args: true, refs }));
    throw error;
  }
}

const worker = new Worker(QUEUE, ship, {
  connection: connectionFromArguments(),
  // Short, so that a dead worker's job is taken over in seconds.
  lockDuration: 4000,
  stalledInterval: 1000,
});

process.once('SIGTERM', () => worker.close());
