'use strict';

// The work of most tables: four trivial steps, on rows of six fields and about 100 bytes of JSON.

const assert = require('node:assert/strict');
const { pipeline } = require('../../entries/pipeline.js');
const { measure } = require('./measure.js');

/** @import { Case, Place } from './tables/index.js' */

/**
 * Sets itself up, and gives a function that takes `count` rows through and sums their totals.
 * @typedef {(place: Place) => Promise<(count: number) => Promise<number>>} Contender
 */

const CONCURRENCY = 16;

/** @type {Record<string, (row: any) => any>} */
const STEPS = {
  Parsed: (row) => ({ amount: Number(row.text) }),
  Priced: (row) => ({ euros: row.amount * 2 }),
  Taxed: (row) => ({ tax: row.euros / 5 }),
  Summed: (row) => ({ total: row.euros + row.tax }),
};

/** @type {typeof STEPS} */
const ASYNC_STEPS = {
  Parsed: async (row) => ({ amount: Number(row.text) }),
  Priced: async (row) => ({ euros: row.amount * 2 }),
  Taxed: async (row) => ({ tax: row.euros / 5 }),
  Summed: async (row) => ({ total: row.euros + row.tax }),
};

/** What the totals of one row come to, to check that the work was done. */
const TOTAL_OF_A_ROW = 6;

/**
 * @param {number} count
 * @param {(index: number) => string} [idOf]
 */
function* rowsOf(count, idOf = String) {
  for (let index = 0; index < count; index++) {
    const [id, account] = [idOf(index), index % 100];
    yield { id, text: '2.5', currency: 'EUR', account, email: 'ada@example.com', isPaid: true };
  }
}

/** @param {{ id: string }} row */
const key = (row) => row.id;

/** @type {(steps: typeof STEPS, options?: object) => any} */
const pipelineOf = (steps, options) =>
  Object.entries(steps).reduce(
    (/** @type {any} */ start, [name, step]) => start.step(name, step, options),
    pipeline('Row'),
  );

/**
 * Times a contender after a warm-up, and checks its sum.
 * @type {(contender: Contender, count: number) => Case}
 */
const timed = (contender, count) => async (place) => {
  const run = await contender(place);
  await run(Math.min(count / 10, 30_000));
  return measure(count, async () => assert.equal(await run(count), count * TOTAL_OF_A_ROW));
};

module.exports = {
  ASYNC_STEPS,
  CONCURRENCY,
  STEPS,
  TOTAL_OF_A_ROW,
  key,
  pipelineOf,
  rowsOf,
  timed,
};
