'use strict';

const { construct } = require('../../construction/construct.js');
const { ownRecordOf } = require('../../model/record.js');
const { isPromise } = require('../../support/host.js');
const { wrongArgument } = require('../../lineage/messages.js');
const { HAS_OMITTED } = require('../../values/gaps/gap.js');
const { describeGap, gapsIn } = require('../../values/gaps/restored.js');
const { failAgain } = require('./failures.js');
const { catchUp, fill, noteGaps } = require('./filling.js');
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
  const { outline, wanted, links } = loading;
  const order = outline.replayOrder(wanted, links.holds);
  for (const step of loading.savedSteps(order)) if (!step.failure) checkInput(step);
  const run = runSteps(loading, order);
  const { done, value } = run.next();
  return done ? value : finishLater(run, value);
}

/**
 * A constructor may run without the properties that the caller chose to `omit`. It may not run
 * without a value that could not be saved, or without a whole argument.
 * @param {import('./loading.js').SavedStep} step
 */
function checkInput({ type, args, input }) {
  const parts = new Set(input && [input]);
  for (const { holders, uses } of parts) {
    for (const used of uses) parts.add(used);
    for (const holder of holders) {
      const gap = [...gapsIn(holder).values()].find(({ fault, value }) =>
        holder === args
          ? value === undefined || fault !== HAS_OMITTED
          : fault && fault !== HAS_OMITTED,
      );
      if (gap)
        throw wrongArgument(`[ ${type.path} ] cannot be replayed without ${describeGap(gap)}`);
    }
  }
}

/**
 * Yields the promise of each async step, and is given its instance.
 * @param {Loading} loading
 * @param {number[]} order
 * @returns {Generator<unknown, unknown, any>}
 */
function* runSteps(loading, order) {
  for (const step of loading.savedSteps(order)) {
    const { position } = step;
    const parent = loading.parentOf(step);
    const made = step.failure
      ? failAgain(step, parent, Date.now())
      : construct(step.type, parent, /** @type {unknown[]} */ (step.args));
    loading.provide(position, isPromise(made) && !ownRecordOf(made) ? yield made : made);
    if (!step.failure) noteGaps(loading.instances[position], step);
  }
  for (const step of loading.savedSteps(order)) {
    const { position } = step;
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
