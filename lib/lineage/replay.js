'use strict';

const { askCore } = require('../errors/classes.js');
const { construct } = require('../construction/construct.js');
const { ownRecordOf } = require('../instance/record.js');
const native = require('../native/runtime.js');
const { isPromise } = require('../support/host.js');
const { Reading } = require('./reading.js');

/**
 * Runs the constructors of a snapshot again, one at a time.
 * @param {unknown} snapshot
 * @param {unknown} [collection]
 * @returns {unknown} a promise if a step is async
 */
function replay(snapshot, collection) {
  const reading = new Reading(snapshot, collection);
  const { outline, wanted, unpacker } = reading;
  const order = askCore(() => native.replayOrder(outline, wanted, unpacker.holds));
  const run = runSteps(reading, order);
  const { done, value } = run.next();
  return done ? value : finishLater(run, value);
}

/**
 * Yields the promise of each async step, and is given its instance.
 * @param {Reading} reading
 * @param {number[]} order
 * @returns {Generator<unknown, unknown, any>}
 */
function* runSteps(reading, order) {
  for (const position of order) {
    const { type, args } = reading.steps[position];
    const made = construct(type, reading.parentOf(position), /** @type {unknown[]} */ (args));
    reading.provide(position, isPromise(made) && !ownRecordOf(made) ? yield made : made);
  }
  return reading.result;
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
