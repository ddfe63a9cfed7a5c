'use strict';

// What a pipeline costs when its steps cost nothing, beside p-map with steps of the same kind.

const { onPipeline } = require('../ours.js');
const plain = require('../plain.js');
const { ASYNC_STEPS, STEPS, pipelineOf, timed } = require('../work.js');

/** @import { Table } from './index.js' */
/** @import { Contender } from '../work.js' */

const ROWS = 200_000;

/** @type {(title: string, steps: typeof STEPS, spread: Contender, assign: Contender) => Table} */
const tableOf = (title, steps, spread, assign) => ({
  title,
  runs: 5,
  columns: { speed: ['Speed', 'rows/s'], cpu: ['CPU time a row', 'µs'] },
  baselines: ['p-map and spread', 'p-map and Object.assign'],
  cases: {
    'p-map and spread': timed(spread, ROWS),
    'p-map and Object.assign': timed(assign, ROWS),
    'Pipeline, no journal': timed(onPipeline(pipelineOf(steps)), ROWS),
    'Pipeline with a journal': timed(onPipeline(pipelineOf(steps), { hasJournal: true }), ROWS),
  },
});

module.exports = {
  sync: tableOf(
    'Four trivial steps',
    STEPS,
    plain.onPMap(plain.spread),
    plain.onPMap(plain.assign),
  ),
  async: tableOf(
    'Four trivial async steps',
    ASYNC_STEPS,
    plain.onPMap(plain.spreadAsync, { isAsync: true }),
    plain.onPMap(plain.assignAsync, { isAsync: true }),
  ),
};
