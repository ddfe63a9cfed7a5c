'use strict';

// Whether a child costs more as its parent has more of them.

const assert = require('node:assert/strict');
const { pipeline } = require('../../../entries/pipeline.js');
const { measure, newJournal } = require('../measure.js');
const {
  CONCURRENCY: concurrency,
  STEPS,
  TOTAL_OF_A_ROW,
  key,
  pipelineOf,
  rowsOf,
} = require('../work.js');

/** @import { Case, Table } from './index.js' */

/** In every case, so that each has as long to warm up and to collect garbage. */
const CHILDREN = 30_000;

const child = pipelineOf(STEPS).batch(
  'Sent',
  async (/** @type {object[]} */ rows) => rows.map(() => ({ isSent: true })),
  { size: 50, checkpoint: true },
);

/** @type {(size: number) => Case} */
const familiesOf = (size) => async (place) => {
  const parents = /** @type {any} */ (pipeline('Parent'))
    .each('Children', () => [...rowsOf(size)], child, { into: 'children' })
    .step('Stored', () => {}, { checkpoint: true });
  /** @param {number} children */
  async function run(children) {
    let sum = 0;
    await parents.run(rowsOf(children / size), {
      concurrency,
      key,
      journal: newJournal(place.folder),
      onResult(/** @type {{ children: { total: number }[] }} */ row) {
        for (const { total } of row.children) sum += total;
      },
    });
    assert.equal(sum, children * TOTAL_OF_A_ROW);
  }
  await run(10_000);
  return measure(CHILDREN, () => run(CHILDREN));
};

/** @type {Table} */
const children = {
  title: 'Children that pass a checkpoint',
  runs: 3,
  columns: {
    microseconds: ['Time a child', 'µs'],
    cpu: ['CPU time', 'µs'],
    written: ['Written', 'bytes'],
  },
  cases: { '1,000 a parent': familiesOf(1000), '10,000 a parent': familiesOf(10_000) },
};

module.exports = { children };
