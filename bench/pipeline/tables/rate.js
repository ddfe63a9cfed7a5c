'use strict';

// How much of an API's rate a limit uses. The API is the mock of examples/enrich.

const assert = require('node:assert/strict');
const { limit, pipeline } = require('../../../entries/pipeline.js');
const { startApi } = require('../../../examples/enrich/mock-api.js');
const { newJournal } = require('../measure.js');
const { key, rowsOf } = require('../work.js');

/** @import { Case, Table } from './index.js' */

const [RATE, INPUTS, SECONDS] = [20, 50, 12];

/** @type {Case} */
async function withLimit({ folder }) {
  const api = await startApi({ rate: RATE, mostInputs: INPUTS });
  /** @param {{ id: string }[]} rows */
  async function embed(rows) {
    const response = await fetch(api.url, { method: 'POST', body: JSON.stringify(rows.map(key)) });
    if (!response.ok) throw response;
    return /** @type {number[][]} */ (await response.json()).map((vector) => ({ vector }));
  }
  const count = RATE * INPUTS * SECONDS;
  const { passed } = await /** @type {any} */ (pipeline('Row'))
    .batch('Embedded', embed, {
      size: INPUTS,
      checkpoint: true,
      limit: limit({ rate: RATE, pauseIf: (/** @type {any} */ error) => error.status === 429 }),
    })
    .run(rowsOf(count), { key, journal: newJournal(folder), concurrency: 4 });
  assert.equal(passed, count);
  await api.close();
  // The first second's calls need not wait, so counting them would overstate the rate.
  const { paid } = api;
  const seconds = (paid[paid.length - 1].at - paid[0].at) / 1000;
  const speed = (count - RATE * INPUTS) / seconds;
  return { speed, share: (100 * speed) / (RATE * INPUTS), refused: api.refused.overRate };
}

/** @type {Table} */
const rate = {
  title: 'An API that allows 20 calls a second, of 50 inputs each',
  runs: 1,
  columns: {
    speed: ['Speed', 'inputs/s'],
    share: ['Of the allowed rate', '%'],
    refused: ['Calls refused', ''],
  },
  cases: { 'Pipeline with a limit and a journal': withLimit },
};

module.exports = { rate };
