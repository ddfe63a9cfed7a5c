'use strict';

const { askCore } = require('../../errors/classes.js');
const { construct } = require('../../construction/construct.js');
const { ownRecordOf } = require('../../model/record.js');
const native = require('../../native/runtime.js');
const { isPromise } = require('../../support/host.js');
const { failAgain } = require('./failures.js');
const { catchUp, fill } = require('./filling.js');
const { Loading } = require('./loading.js');

/**
 * Runs the constructors of a snapshot again, one at a time. A step that failed is not run: it
 * stays a failure until it is retried.
 * @param {unknown} snapshot
 * @param {unknown} [collection]
 * @param {unknown} [options]
 * @returns {unknown} a promise if a step is async
 */
function replay(snapshot, collection, options) {
  const loading = new Loading(snapshot, collection, options);
  const { outline, wanted, unpacker } = loading;
  const order = askCore(() => native.replayOrder(outline, wanted, unpacker.holds));
  const run = runSteps(loading, order);
  const { done, value } = run.next();
  return done ? value : finishLater(run, value);
}

/**
 * Yields the promise of each async step, and is given its instance.
 * @param {Loading} loading
 * @param {number[]} order
 * @returns {Generator<unknown, unknown, any>}
 */
function* runSteps(loading, order) {
  for (const [position, step] of loading.savedSteps(order)) {
    const parent = loading.parentOf(position, step);
    const made = step.failure
      ? failAgain(step, parent, Date.now())
      : construct(step.type, parent, /** @type {unknown[]} */ (step.args));
    loading.provide(position, isPromise(made) && !ownRecordOf(made) ? yield made : made);
  }
  for (const [position, step] of loading.savedSteps(order)) {
    if (!step.failure) continue;
    catchUp(loading.instances[position], step);
    fill(loading.instances[position], step);
  }
  return loading.result;
}

/**
 * @param {Generator<unknown, unknown, any>} run
 * @param {unknown} promise
 */
async function finishLater(run, promise) {
  let state = run.next(await promise);
  while (!state.done) state = run.next(await state.value);
  return state.value;
}

module.exports = { replay };
