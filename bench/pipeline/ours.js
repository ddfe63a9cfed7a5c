'use strict';

const { newJournal } = require('./measure.js');
const { CONCURRENCY: concurrency, key, rowsOf } = require('./work.js');

/** @import { Contender } from './work.js' */

/** @type {(steps: any, how?: { hasJournal?: boolean, idOf?: () => string }) => Contender} */
const onPipeline =
  (steps, { hasJournal, idOf } = {}) =>
  async ({ folder }) =>
  async (count) => {
    let sum = 0;
    await steps.run(rowsOf(count, idOf), {
      concurrency,
      key,
      journal: hasJournal ? newJournal(folder) : undefined,
      onResult: (/** @type {{ total: number }} */ row) => void (sum += row.total),
    });
    return sum;
  };

module.exports = { onPipeline };
