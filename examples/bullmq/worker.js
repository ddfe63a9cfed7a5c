'use strict';

// Usage: node worker.js REDIS_PORT
// Kill it in the middle of a job and start it again: the job is retried from the same snapshot.

const { Worker } = require('bullmq');
const { utils } = require('../..'); // 'mnemonica' in your project
const { QUEUE, connectionFromArguments } = require('./shared.js');

/** @param {import('bullmq').Job} job */
async function ship({ data, attemptsStarted }) {
  /** @type {any} */
  const paid = utils.restore(data);
  console.log(`shipping a ${paid.item}, attempt ${attemptsStarted}`);
  return utils.snapshot(await new paid.Shipped(attemptsStarted));
}

const worker = new Worker(QUEUE, ship, {
  connection: connectionFromArguments(),
  // Short, so that a dead worker's job is taken over in seconds.
  lockDuration: 4000,
  stalledInterval: 1000,
});

process.once('SIGTERM', () => worker.close());
