'use strict';

// Tools that also outlive a kill, on the same four steps.

const { randomUUID } = require('node:crypto');
const { onPipeline } = require('../ours.js');
const { assign, onPMap } = require('../plain.js');
const { CONCURRENCY: concurrency, STEPS, pipelineOf, rowsOf, timed } = require('../work.js');

/** @import { Table } from './index.js' */
/** @import { Contender } from '../work.js' */

/** @type {Contender} */
async function bullmq({ redis }) {
  const { Queue, Worker } = require('bullmq');
  const connection = { host: '127.0.0.1', port: redis };
  return async (count) => {
    const queue = new Queue(randomUUID(), { connection });
    const worker = new Worker(queue.name, async (job) => assign(job.data).total, {
      connection,
      concurrency,
    });
    let [sum, done] = [0, 0];
    const finished = new Promise((resolve) => {
      worker.on('completed', (_, total) => {
        sum += total;
        if (++done === count) resolve(undefined);
      });
    });
    const jobs = Array.from(rowsOf(count), (data) => ({ name: 'row', data }));
    while (jobs.length > 0) await queue.addBulk(jobs.splice(0, 1000));
    await finished;
    await Promise.all([worker.close(), queue.close()]);
    return sum;
  };
}

/** @type {(steps: ((row: object) => object)[]) => Contender} */
const dbos = (steps) => async (place) => {
  const { DBOS } = require('@dbos-inc/dbos-sdk');
  /** @param {object} row */
  async function finish(row) {
    for (const step of steps)
      row = { ...row, ...(await DBOS.runStep(async () => step(row), { name: step.name })) };
    return row;
  }
  const workflow = DBOS.registerWorkflow(finish, { name: 'row' });
  const systemDatabaseUrl = `postgresql://postgres@127.0.0.1:${place.postgres}/bench`;
  DBOS.setConfig({ name: 'bench', systemDatabaseUrl, logLevel: 'error' });
  await DBOS.launch();
  return onPMap(workflow, { isAsync: true })(place);
};

/** @param {object} [options] of each step */
const ours = (options) => onPipeline(pipelineOf(STEPS, options), { hasJournal: true });

/** @type {Table} */
const peers = {
  title: 'Four trivial steps that outlive a kill',
  runs: 5,
  isOnRequest: true,
  servers: ['postgres', 'redis'],
  columns: { speed: ['Speed', 'rows/s'] },
  baselines: ['Pipeline with a journal'],
  cases: {
    'Pipeline with a journal': timed(ours(), 200_000),
    'Pipeline, each step a checkpoint': timed(ours({ checkpoint: true }), 10_000),
    BullMQ: timed(bullmq, 10_000),
    'DBOS, one step': timed(dbos([assign]), 1000),
    'DBOS, a step each': timed(dbos(Object.values(STEPS)), 500),
  },
};

module.exports = { peers };
