'use strict';

// Whether memory and speed stay level at ten times the rows. Every case has a journal.

const { randomUUID } = require('node:crypto');
const { onPipeline } = require('../ours.js');
const { STEPS, pipelineOf, timed } = require('../work.js');

/** @import { Table } from './index.js' */
/** @import { Contender } from '../work.js' */

const steps = pipelineOf(STEPS);
const batched = steps.batch('Stored', async () => {}, { size: 500, checkpoint: true });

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
  'batch-memory': tableOf('Four steps and a batch', onPipeline(batched, { hasJournal: true })),
  'random-keys': {
    ...tableOf('Random keys', onPipeline(steps, { hasJournal: true, idOf: () => randomUUID() })),
    isOnRequest: true,
  },
};
