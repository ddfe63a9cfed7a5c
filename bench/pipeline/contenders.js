'use strict';

const { randomUUID } = require('node:crypto');
const path = require('node:path');
const { pipeline } = require('../../entries/pipeline.js');
const { CONCURRENCY: concurrency, STEPS, rowsOf } = require('./work.js');

/** @typedef {{ folder: string, redis: number, postgres: number }} Place a folder and two ports */

/**
 * Sets itself up, and gives a function that takes `count` rows through and sums their totals.
 * @typedef {(place: Place) => Promise<(count: number) => Promise<number>>} Contender
 */

const { Parsed, Priced, Taxed, Summed } = STEPS;

/** @param {object} row */
function spread(row) {
  row = { ...row, ...Parsed(row) };
  row = { ...row, ...Priced(row) };
  row = { ...row, ...Taxed(row) };
  return /** @type {{ total: number }} */ ({ ...row, ...Summed(row) });
}

/** @type {(step: (row: object) => object) => (row: object) => Promise<object>} */
const asAsync = (step) => async (row) => step(row);

/** @type {(run: (step: any, row: object) => Promise<object>, steps: Function[]) => Function} */
const spreadAwaiting = (run, steps) => async (/** @type {object} */ row) => {
  for (const step of steps) row = { ...row, ...(await run(step, row)) };
  return row;
};

/** @type {(mapper: Function) => Contender} */
const mapped = (mapper) => async () => {
  const { default: pMap } = await import('p-map');
  return async (count) => {
    let sum = 0;
    const add = async (/** @type {object} */ row) => {
      const { total } = await mapper(row);
      sum += total;
    };
    await pMap(rowsOf(count), add, { concurrency });
    return sum;
  };
};

/** @type {Contender} */
async function pMapWithSpread() {
  const { default: pMap } = await import('p-map');
  return async (count) => {
    let sum = 0;
    await pMap(rowsOf(count), (row) => void (sum += spread(row).total), { concurrency });
    return sum;
  };
}

/**
 * @param {{ hasJournal?: boolean, checkpoint?: boolean, isAsync?: boolean, idOf?: () => string }} how
 * @returns {Contender}
 */
function ours({ hasJournal, checkpoint, isAsync, idOf }) {
  /** @type {any} */
  let steps = pipeline('Row');
  for (const [name, step] of Object.entries(STEPS))
    steps = steps.step(name, isAsync ? asAsync(step) : step, { checkpoint });
  return async ({ folder }) =>
    async (count) => {
      let sum = 0;
      await steps.run(rowsOf(count, idOf), {
        concurrency,
        key: (/** @type {{ id: string }} */ row) => row.id,
        journal: hasJournal ? path.join(folder, `${randomUUID()}.db`) : undefined,
        onResult: (/** @type {{ total: number }} */ row) => void (sum += row.total),
      });
      return sum;
    };
}

/** @type {Contender} */
async function bullmq({ redis }) {
  const { Queue, Worker } = require('bullmq');
  const connection = { host: '127.0.0.1', port: redis };
  return async (count) => {
    const queue = new Queue(randomUUID(), { connection });
    const worker = new Worker(queue.name, async (job) => spread(job.data).total, {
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

/** @type {(hasStepEach: boolean) => Contender} */
const dbos = (hasStepEach) => async (place) => {
  const { DBOS } = require('@dbos-inc/dbos-sdk');
  const body = spreadAwaiting(
    (step, row) => DBOS.runStep(async () => step(row), { name: step.name }),
    hasStepEach ? Object.values(STEPS) : [spread],
  );
  const workflow = DBOS.registerWorkflow(async (row) => body(row), { name: 'row' });
  const systemDatabaseUrl = `postgresql://postgres@127.0.0.1:${place.postgres}/bench`;
  DBOS.setConfig({ name: 'bench', systemDatabaseUrl, logLevel: 'error' });
  await DBOS.launch();
  return mapped(workflow)(place);
};

const awaited = spreadAwaiting((step, row) => step(row), Object.values(STEPS).map(asAsync));

/**
 * Each with the number of rows that takes it about a second.
 * @type {Record<string, [Contender, number]>}
 */
module.exports = {
  'p-map and object spread': [pMapWithSpread, 300_000],
  'Pipeline, no journal': [ours({}), 300_000],
  'Pipeline with a journal': [ours({ hasJournal: true }), 300_000],
  'Pipeline with a journal, random keys': [
    ours({ hasJournal: true, idOf: () => randomUUID() }),
    300_000,
  ],
  'Pipeline, each step a checkpoint': [ours({ hasJournal: true, checkpoint: true }), 5000],
  'p-map, each step async': [mapped(awaited), 300_000],
  'Pipeline, each step async': [ours({ isAsync: true }), 300_000],
  BullMQ: [bullmq, 10_000],
  'DBOS, one step': [dbos(false), 1000],
  'DBOS, a step each': [dbos(true), 500],
};
