'use strict';

// A step of the kind `each`: it splits a row into children, takes those through another pipeline,
// and gives the row their results.

const { values } = require('../core.js');
const { final } = require('../final.js');
const { isObjectOfFields, readInput } = require('../input.js');
const { failureAt } = require('../instances.js');
const { checkKey, isIterable } = require('../options.js');
const { describe, formatCount } = require('../messages.js');
const { Turns } = require('../turns.js');
const { attemptOn } = require('./call.js');
const { childOf } = require('./child.js');
const { Invocation } = require('./invocation.js');

/** @import { Attempt } from '../attempt.js' */
/** @import { Engine } from '../engine.js' */
/** @import { Fields } from '../fields.js' */
/** @import { Details, Entry } from '../log.js' */
/** @import { Step } from '../plan.js' */
/** @import { Row } from '../row.js' */

/** @typedef {{ inputs: Fields[], keys: string[] }} Split */

/**
 * @param {Engine} engine
 * @param {Step} step
 * @param {Row} row
 */
async function runEach(engine, step, row) {
  const attempt = attemptOn(row, step, 1);
  const split = attempt.isOpen ? await splitOf(engine, step, attempt) : undefined;
  if (split) {
    const family = new Family(engine, step, row);
    await family.finish(split);
    family.report(attempt);
  }
  if (attempt.failure) {
    row.isInterrupted ||= row.scope.cancellation.isAborted;
    row.fail(attempt.failure);
  }
}

/**
 * The row's children. A row that was saved in the middle of this step keeps the ones that it had:
 * the function might now return them in another order, and each would get another's results.
 * @param {Engine} engine
 * @param {Step} step
 * @param {Attempt} attempt
 * @returns {Promise<Split | undefined>} nothing if the attempt has failed
 */
async function splitOf(engine, step, attempt) {
  const { row } = attempt;
  const saved = row.split?.details;
  if (saved?.inputs) return shadowed(row, saved);
  /** @type {(copy: Fields, context: unknown) => Promise<Split>} */
  const split = async (copy, context) =>
    splitFrom(await step.frames.call(step.fn, copy, context), step, row);
  const invocation = new Invocation(step, [row], 1, split);
  const pending = engine.pendingCalls.add({ step, rows: [row] });
  try {
    const details = await invocation.start(attempt.copy);
    if (row.missedValue) throw row.missedValue;
    row.append(row.draft('split', step, details));
    return shadowed(row, details);
  } catch (thrown) {
    attempt.fail(thrown);
    return undefined;
  } finally {
    invocation.end();
    engine.pendingCalls.remove(pending);
  }
}

/**
 * Remembers the children's inputs as they are now. A child may change an object in its input before
 * that is saved.
 * @param {Row} row
 * @param {Details} details
 */
function shadowed({ scope, plan }, details) {
  if (scope.store.keepsRows)
    details.inputsShadow ??= values().Shadow.of(details.inputs, plan.saving);
  return /** @type {Split} */ (details);
}

/**
 * @param {any} given what the step's function gave
 * @param {Step} step
 * @param {Row} row
 * @returns {Promise<Split>}
 */
async function splitFrom(given, { name, options }, row) {
  if (!isIterable(given))
    throw new TypeError(`the step ${name} should give its children, and gave ${describe(given)}`);
  const inputs = [];
  /** @type {Set<string>} */
  const keys = new Set();
  for await (const child of given) {
    if (!isObjectOfFields(child))
      throw new TypeError(
        `a child of ${name} should be an object of fields, and is ${describe(child)}`,
      );
    const { fields, hasGaps } = readInput(child);
    row.hasGaps ||= hasGaps;
    const key = options.key ? checkKey(options.key(child, keys.size)) : String(keys.size);
    if (keys.has(key)) throw new Error(`two children of ${name} have the same key, ${key}`);
    keys.add(key);
    inputs.push(fields);
  }
  return { inputs, keys: [...keys] };
}

/** The children of one row at one step. */
class Family {
  /** @type {(Fields | undefined)[]} */
  #results = [];
  /** @type {{ index: number, child: Row } | undefined} */
  #firstFailed;
  #failedCount = 0;
  #areAllFinal = true;
  /** The children in flight, and one for the loop that starts them. */
  #busy = 1;
  #allDone = () => {};
  #engine;
  #step;
  #row;

  /**
   * @param {Engine} engine
   * @param {Step} step
   * @param {Row} row
   */
  constructor(engine, step, row) {
    this.#engine = engine;
    this.#step = step;
    this.#row = row;
  }

  /**
   * Runs all the children. The parent's slot goes to the first, and the last to end hands its slot
   * back to the parent.
   * @param {Split} split
   */
  async finish({ inputs, keys }) {
    const { slots, traffic } = this.#engine;
    const row = this.#row;
    const { cancellation } = row.scope;
    const done = new Promise((resolve) => (this.#allDone = () => resolve(undefined)));
    const turns = new Turns();
    this.#results = Array.from(inputs, () => undefined);
    for (let index = 0; index < inputs.length; index++) {
      if (cancellation.isAborted) row.halt ??= { cause: cancellation.reason };
      if (row.halt && !row.scope.store.isDry) break;
      // Queue for the next slot before this child starts, so that the source cannot take it first.
      const nextSlot = slots.acquire();
      this.#busy++;
      void this.#run(index, inputs[index], keys[index]);
      await nextSlot;
      await turns.yieldIfDue();
    }
    traffic?.move(row, this.#step.nextPosition);
    this.#leave();
    await done;
  }

  /**
   * Passes or fails the parent's attempt.
   * @param {Attempt} attempt
   */
  report(attempt) {
    const { name, options } = this.#step;
    const row = this.#row;
    if (!this.#firstFailed) {
      if (row.halt) return;
      return attempt.pass({ [String(options.into)]: this.#results.filter(Boolean) });
    }
    const { child } = this.#firstFailed;
    row.scope.store.noteSecretsOf(child);
    const cause = failureAt(child, /** @type {Entry} */ (child.failure));
    if (isForCaller(child)) return attempt.fail(cause);
    const step = child.failure?.step?.name;
    const count = `${formatCount(this.#failedCount)} of ${formatCount(this.#results.length)}`;
    const message = `${count} children of ${name} failed; ${child.key}${step ? ` at ${step}` : ''}: ${cause.message}`;
    const error = new Error(message, { cause });
    attempt.fail(this.#areAllFinal ? final(error) : error);
  }

  /**
   * @param {number} index
   * @param {Fields} input
   * @param {string} key
   */
  async #run(index, input, key) {
    const row = this.#row;
    const { store } = row.scope;
    try {
      const child = childOf(row, this.#step, input, key);
      await this.#engine.finish(child);
      if (child.halt) row.halt ??= child.halt;
      if (child.failure) this.#noteFailure(index, child);
      else if (child.hasEnded && !child.isFiltered) this.#results[index] = resultFor(row, child);
      store.settleChild(child);
    } catch (cause) {
      row.halt ??= { cause };
    }
    this.#leave();
  }

  /**
   * @param {number} index
   * @param {Row} child
   */
  #noteFailure(index, child) {
    this.#failedCount++;
    this.#areAllFinal &&= Boolean(child.failure?.details?.isFinal);
    const first = this.#firstFailed;
    const isFirst = !first || (index < first.index && !isForCaller(first.child));
    if (isFirst || isForCaller(child)) this.#firstFailed = { index, child };
  }

  #leave() {
    if (--this.#busy > 0) this.#engine.slots.release();
    else this.#allDone();
  }
}

/**
 * Whether a child's error tells BullMQ what to do with the job, and so must reach it as it is.
 * @param {Row} child
 */
function isForCaller({ scope, failure }) {
  return Boolean(scope.isForCaller?.(failure?.details?.thrown));
}

/**
 * @param {Row} parent
 * @param {Row} child
 */
function resultFor(parent, child) {
  const result = child.copyOf();
  parent.hasGaps ||= child.hasGaps && values().hasGaps(result);
  return result;
}

module.exports = { runEach };
