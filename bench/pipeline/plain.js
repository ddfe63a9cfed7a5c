'use strict';

// The four steps without us. Which way of copying a row is faster depends on the version of Node.

const { ASYNC_STEPS, CONCURRENCY: concurrency, STEPS, rowsOf } = require('./work.js');

/** @import { Contender } from './work.js' */

/** @param {any} row */
function spread(row) {
  row = { ...row, ...STEPS.Parsed(row) };
  row = { ...row, ...STEPS.Priced(row) };
  row = { ...row, ...STEPS.Taxed(row) };
  return { ...row, ...STEPS.Summed(row) };
}

/** @param {any} row */
function assign(row) {
  row = Object.assign({}, row, STEPS.Parsed(row));
  row = Object.assign({}, row, STEPS.Priced(row));
  row = Object.assign({}, row, STEPS.Taxed(row));
  return Object.assign({}, row, STEPS.Summed(row));
}

/** @param {any} row */
async function spreadAsync(row) {
  row = { ...row, ...(await ASYNC_STEPS.Parsed(row)) };
  row = { ...row, ...(await ASYNC_STEPS.Priced(row)) };
  row = { ...row, ...(await ASYNC_STEPS.Taxed(row)) };
  return { ...row, ...(await ASYNC_STEPS.Summed(row)) };
}

/** @param {any} row */
async function assignAsync(row) {
  row = Object.assign({}, row, await ASYNC_STEPS.Parsed(row));
  row = Object.assign({}, row, await ASYNC_STEPS.Priced(row));
  row = Object.assign({}, row, await ASYNC_STEPS.Taxed(row));
  return Object.assign({}, row, await ASYNC_STEPS.Summed(row));
}

/** @type {(finish: (row: object) => any, how?: { isAsync: boolean }) => Contender} */
const onPMap = (finish, how) => async () => {
  const { default: pMap } = await import('p-map');
  return async (count) => {
    let sum = 0;
    /** @param {{ total: number }} row */
    const add = (row) => void (sum += row.total);
    /** @type {(row: object) => unknown} */
    const mapper = how?.isAsync ? async (row) => add(await finish(row)) : (row) => add(finish(row));
    await pMap(rowsOf(count), mapper, { concurrency });
    return sum;
  };
};

module.exports = { assign, assignAsync, onPMap, spread, spreadAsync };
