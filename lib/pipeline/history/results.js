'use strict';

const { Cancellation } = require('../cancellation.js');
const { resultOf } = require('../instances.js');
const { Store } = require('../stores/store.js');
const { Turns } = require('../turns.js');
const { KeptRows } = require('./kept-rows.js');

/** @import { Plan } from '../plan.js' */

/**
 * The rows that have passed, as instances with their histories.
 * @param {Plan} plan
 * @param {{ journal: string, key?: string | number | bigint }} options
 */
async function* resultsOf(plan, { journal, key }) {
  const kept = new KeptRows(plan, { file: journal, onlyPassed: true, key: key?.toString() });
  const scope = { env: undefined, store: new Store(), cancellation: new Cancellation() };
  const turns = new Turns();
  for (const history of kept.histories()) {
    yield resultOf(kept.load(history, scope));
    await turns.yieldIfDue();
  }
}

module.exports = { resultsOf };
