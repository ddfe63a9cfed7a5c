'use strict';

// Whether a checkpoint costs more as the history before it grows.

const assert = require('node:assert/strict');
const { measure, newJournal } = require('../measure.js');
const { CONCURRENCY: concurrency, key, pipelineOf, rowsOf } = require('../work.js');

/** @import { Case, Table } from './index.js' */

const CHECKPOINTS = 40_000;

/** @type {(length: number, fieldOf: (index: number) => string) => Case} */
const checkpointsIn = (length, fieldOf) => async (place) => {
  let calls = 0;
  const steps = Array.from({ length }, (_, index) => {
    const field = fieldOf(index);
    return [`Step${index}`, () => ({ [field]: ++calls })];
  });
  const rows = pipelineOf(Object.fromEntries(steps), { checkpoint: true });
  /** @param {number} checkpoints */
  const run = (checkpoints) =>
    rows.run(rowsOf(checkpoints / length), { concurrency, key, journal: newJournal(place.folder) });
  await run(CHECKPOINTS / 10);
  calls = 0;
  const figures = await measure(CHECKPOINTS, () => run(CHECKPOINTS));
  assert.equal(calls, CHECKPOINTS);
  return figures;
};

/** @type {Table} */
const checkpoints = {
  title: 'Each step a checkpoint',
  runs: 3,
  columns: {
    microseconds: ['Time a checkpoint', 'µs'],
    cpu: ['CPU time', 'µs'],
    written: ['Written', 'bytes'],
  },
  cases: {
    '4 steps that set one field': checkpointsIn(4, () => 'count'),
    '40 steps that set one field': checkpointsIn(40, () => 'count'),
    '4 steps that each add a field': checkpointsIn(4, (index) => `field${index}`),
    '40 steps that each add a field': checkpointsIn(40, (index) => `field${index}`),
  },
};

module.exports = { checkpoints };
