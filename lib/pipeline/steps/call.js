'use strict';

const { isError } = require('../../support/values.js');
const { isMap } = require('../../support/host.js');
const { Attempt } = require('../attempt.js');
const { describe } = require('../messages.js');
const { Invocation, isThenable } = require('./invocation.js');

/** @import { Engine } from '../engine.js' */
/** @import { Step } from '../plan.js' */
/** @import { Row } from '../row.js' */

/** @typedef {(call: Call) => Promise<void> | undefined} Afterwards */

const NO_CHANGES = Object.freeze({ fields: Object.freeze({}), removed: undefined });

/**
 * One call of a step, a filter or a batch. Afterwards each row's attempt has passed, and is in that
 * row's log, or it has a `failure`.
 */
class Call {
  /** Whether the function threw, as opposed to giving an error for a row. */
  hasThrown = false;
  /** @type {Attempt[]} */
  #open;
  /** @type {Invocation | undefined} */
  #invocation = undefined;
  /**
   * The array that a batch was given.
   * @type {unknown[] | undefined}
   */
  #copies = undefined;
  /** @type {ReturnType<Engine['pendingCalls']['add']> | undefined} */
  #pending = undefined;
  /** @type {Afterwards | undefined} */
  #afterwards = undefined;

  /**
   * @param {Engine} engine
   * @param {Step} step
   * @param {Row[]} rows
   * @param {number} number of the attempt
   */
  constructor(engine, step, rows, number) {
    this.engine = engine;
    this.step = step;
    this.rows = rows;
    this.number = number;
    this.attempts = this.#open =
      rows.length === 1
        ? [attemptOn(rows[0], step, number)]
        : rows.map((row) => attemptOn(row, step, number));
  }

  get hasFailure() {
    return this.attempts.some(hasFailed);
  }

  /**
   * Gives a promise if the step or `afterwards` does.
   * @param {Afterwards} [afterwards] saves each async step the cost of a `then`
   * @returns {Promise<void> | undefined}
   */
  start(afterwards) {
    this.#afterwards = afterwards;
    const { step } = this;
    let { rows } = this;
    if (!this.attempts.every(isOpen)) {
      this.#open = this.attempts.filter(isOpen);
      rows = this.#open.map(({ row }) => row);
    }
    if (rows.length === 0) return afterwards?.(this);
    const invocation = (this.#invocation = new Invocation(step, rows, this.number));
    let result;
    try {
      const open = this.#open;
      if (step.kind === 'batch') this.#copies = open.map(copyOf);
      result = invocation.start(this.#copies ?? open[0].copy);
      if (isThenable(result)) {
        this.#pending = this.engine.pendingCalls.add(this);
        return step.frames.wait(result, this);
      }
    } catch (thrown) {
      return this.threw(thrown);
    }
    return this.returned(result);
  }

  /** @param {unknown} thrown */
  threw(thrown) {
    this.#end();
    this.hasThrown = true;
    for (const attempt of this.#open) attempt.fail(thrown);
    return this.#afterwards?.(this);
  }

  /** @param {unknown} result */
  returned(result) {
    this.#end();
    const { kind } = this.step;
    const attempt = this.#open[0];
    if (kind === 'batch') this.#shareOut(result);
    else if (kind !== 'filter') attempt.pass(result);
    else if (attempt.row.missedValue) attempt.fail(attempt.row.missedValue);
    else attempt.record(NO_CHANGES, result ? 'set' : 'filtered');
    return this.#afterwards?.(this);
  }

  #end() {
    this.#invocation?.end();
    if (this.#pending) this.engine.pendingCalls.remove(this.#pending);
  }

  /**
   * Gives each row of a batch its own entry of the result.
   * @param {any} result
   */
  #shareOut(result) {
    const attempts = this.#open;
    const { name } = this.step;
    const isByKey = isMap(result);
    if (result !== undefined && !isByKey && !isListOf(result, attempts.length)) {
      const found = Array.isArray(result) ? `an array of ${result.length}` : describe(result);
      const error = new TypeError(
        `the batch ${name} should return nothing, a Map by key, or an array with an entry for each of its ${attempts.length} rows, and returned ${found}`,
      );
      for (const attempt of attempts) attempt.failForGood(error);
      return;
    }
    // If the function has sorted its array, each entry would go to the wrong row.
    const isReordered =
      Array.isArray(result) && [result, this.#copies ?? []].some((it) => isAnyMoved(it, attempts));
    const byKey = isByKey ? withTextKeys(result) : undefined;
    const repeated = byKey && repeatedKeysAmong(attempts);
    for (const [index, attempt] of attempts.entries()) {
      const { key } = attempt.row;
      const entry = byKey ? byKey.get(key) : result?.[index];
      if (isReordered) attempt.failForGood(new TypeError(reordered(name)));
      else if (repeated?.has(key))
        attempt.failForGood(
          new Error(`the batch ${name} returned a Map, and has two rows with the key ${key}`),
        );
      else if (byKey && !byKey.has(key))
        attempt.fail(new Error(`the Map that the batch ${name} returned lacks the key ${key}`));
      else if (isError(entry)) attempt.fail(entry);
      else attempt.pass(entry);
    }
  }
}

/**
 * @param {Row} row
 * @param {Step} step
 * @param {number} number
 */
function attemptOn(row, step, number) {
  const attempt = new Attempt(row, step, number);
  const { stopsOnAbort, cancellation } = row.scope;
  if (stopsOnAbort && cancellation.isAborted && attempt.isOpen) attempt.fail(cancellation.reason);
  return attempt;
}

/** @param {Attempt} attempt */
const isOpen = (attempt) => attempt.isOpen;
/** @param {Attempt} attempt */
const hasFailed = (attempt) => attempt.failure !== undefined;
/** @param {Attempt} attempt */
const copyOf = (attempt) => attempt.copy;

/** @type {(value: unknown, length: number) => boolean} */
const isListOf = (value, length) => Array.isArray(value) && value.length === length;

/** @param {string} name */
const reordered = (name) =>
  `the batch ${name} has changed the order of its rows; sort a copy, and return a Map by key`;

/**
 * @param {unknown[]} entries
 * @param {Attempt[]} attempts
 */
function isAnyMoved(entries, attempts) {
  if (entries.length !== attempts.length) return false;
  const copies = new Set(attempts.map(copyOf));
  return entries.some(
    (entry, i) => copies.has(/** @type {any} */ (entry)) && entry !== attempts[i].copy,
  );
}

/**
 * Without a journal, nothing has made sure that keys are unique.
 * @param {Attempt[]} attempts
 */
function repeatedKeysAmong(attempts) {
  const [seen, repeated] = [new Set(), new Set()];
  for (const { row } of attempts) (seen.has(row.key) ? repeated : seen).add(row.key);
  return repeated;
}

/**
 * Keys are text, but a Map that is made from the rows' ids may have numbers.
 * @param {Map<unknown, unknown>} map
 */
function withTextKeys(map) {
  return new Map(Array.from(map, ([key, entry]) => [String(key), entry]));
}

module.exports = { Call, NO_CHANGES, attemptOn };
