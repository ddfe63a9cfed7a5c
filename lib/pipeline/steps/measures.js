'use strict';

// The options that give a number for a row: a batch's `weight`, and a limit's `cost`.

const { Attempt } = require('../attempt.js');
const { describe } = require('../messages.js');

/** @import { Step } from '../plan.js' */
/** @import { Row } from '../row.js' */

/**
 * Fails a row before the step's function is called, because an option such as `weight` failed on
 * it.
 * @param {Row} row
 * @param {Step} step
 * @param {unknown} thrown
 */
function failBeforeCall(row, step, thrown) {
  const cause = row.missedValue ?? thrown;
  const attempt = new Attempt(row, step, 1);
  if (attempt.isOpen) attempt.fail(cause);
  if (!attempt.failure) return;
  row.isInterrupted = row.scope.cancellation.isAborted;
  row.fail(attempt.failure);
}

/**
 * The row's `weight` or `cost`. If that is not a valid number, this fails the row and gives 0.
 * @param {Row} row
 * @param {Step} step
 * @param {string} option
 * @param {(row: any) => unknown} measure
 * @param {number} [most]
 */
function measureRow(row, step, option, measure, most = Infinity) {
  if (!row.isUnderWay) return 0;
  try {
    row.missedValue = undefined;
    const size = measure(row.copyOf());
    if (row.missedValue) throw row.missedValue;
    if (typeof size !== 'number' || !(size >= 0)) {
      throw new TypeError(
        `the ${option} of a row at ${step.name} should be a number from 0 up, and is ${describe(size)}`,
      );
    }
    if (size <= most) return size;
    throw new RangeError(`the row costs ${size} at ${step.name}, and the whole rate is ${most}`);
  } catch (thrown) {
    failBeforeCall(row, step, thrown);
    return 0;
  }
}

/**
 * What a call for these rows costs, for each limit of the step.
 * @param {Step} step
 * @param {Row[]} rows
 */
function costsOf(step, rows) {
  return step.limits.map(({ cost, quota }) => {
    if (!cost || !quota) return 1;
    const costs = rows.map((row) => measureRow(row, step, 'cost', cost, quota.rate));
    // A batch never costs more than the rate, unless `cost` gives different numbers this time.
    return Math.min(
      quota.rate,
      costs.reduce((sum, each) => sum + each, 0),
    );
  });
}

/**
 * What bounds a batch: the number of its rows, their weight, and the rate of each limit that has a
 * `cost`, since a call that costs more could never start.
 * @param {Step} step
 * @returns {{ capacity: number, loadOf(row: Row): number }[]}
 */
function boundsOf(step) {
  const { size = 1, weight } = step.options;
  const bounds = [{ capacity: size, loadOf: (/** @type {Row} */ _row) => 1 }];
  if (weight)
    bounds.push({ capacity: size, loadOf: (row) => measureRow(row, step, 'weight', weight) });
  for (const { cost, quota } of step.limits) {
    if (!cost || !quota) continue;
    const { rate } = quota;
    bounds.push({ capacity: rate, loadOf: (row) => measureRow(row, step, 'cost', cost, rate) });
  }
  return bounds;
}

module.exports = { boundsOf, costsOf, failBeforeCall };
