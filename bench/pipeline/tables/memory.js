'use strict';

// Whether memory and speed stay level at ten times the rows. Every case has a journal.

const { randomUUID } = require('node:crypto');
const { newJournal } = require('../measure.js');
const { onPipeline } = require('../ours.js');
const { STEPS, key, pipelineOf, rowsOf, timed } = require('../work.js');

/** @import { Table } from './index.js' */
/** @import { Contender } from '../work.js' */

const steps = pipelineOf(STEPS);

/** @type {Contender} */
const batched = async (place) => async (count) => {
  let sum = 0;
  /** @param {{ total: number }[]} rows */
  const store = async (rows) => rows.forEach(({ total }) => (sum += total));
  await steps
    .batch('Stored', store, { size: 500, checkpoint: true })
    .run(rowsOf(count), { key, journal: newJournal(place.folder) });
  return sum;
};

/** @type {(title: string, contender: Contender) => Table} */
const tableOf = (title, contender) => ({
  title,
  runs: 1,
  columns: { speed: ['Speed', 'rows/s'], megabytes: ['Peak resident memory', 'MB'] },
  cases: {
    '300,000 rows': timed(contender, 300_000),
    '3,000,000 rows': timed(contender, 3_000_000),
  },
});

module.exports = {
  memory: tableOf('Four steps', onPipeline(steps, { hasJournal: true })),
  'batch-memory': tableOf('Four steps and a batch', batched),
  'random-keys': {
    ...tableOf('Random keys', onPipeline(steps, { hasJournal: true, idOf: () => randomUUID() })),
    isOnRequest: true,
  },
};
