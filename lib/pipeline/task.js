'use strict';

const { utils } = require('../../index.js');
const { Attempt } = require('./attempt.js');
const { checkDelay } = require('./options.js');
const { nextTurn } = require('./pool.js');
const { PATCH, asFailure } = require('./row-types.js');

/** @import { Cancellation } from './cancellation.js' */
/** @import { Definition, Step } from './definition.js' */
/** @import { Row } from './row-types.js' */

/**
 * What the rows of one call share.
 * @typedef {object} Setting
 * @property {unknown} env
 * @property {Cancellation} cancellation
 * @property {boolean} [stopsOnAbort] no step starts after the abort
 * @property {(task: Task) => Promise<unknown> | undefined} [onCheckpoint] stores the row
 */

/** As many as a journal keeps. */
const KEPT_ATTEMPTS = 20;

/** One row on its way through the steps. */
class Task {
  /** @type {Row | undefined} */
  failure;
  /**
   * The failures that were tried again since the row was last saved.
   * @type {Row[]}
   */
  retried = [];
  /** Set if its `failure` was caused by the abort, and not by the row. */
  isInterrupted = false;
  /** Set if the row came from a snapshot. */
  isRestored = false;
  #definition;

  /**
   * @param {Definition} definition
   * @param {string} key
   * @param {Row} row the last instance that was made, or a failure that ends the task at once
   * @param {number} [next] the index of the step to run on it
   */
  constructor(definition, key, row, next = 0) {
    this.#definition = definition;
    this.key = key;
    this.row = row;
    this.next = next;
    if (utils.isFailure(row)) this.failure = row;
  }

  /**
   * The step that comes next, or that failed.
   * @returns {Step | undefined}
   */
  get step() {
    return this.#definition.steps[this.next];
  }

  /**
   * Runs the option `patch` as one more step, which the history keeps if it changed a field.
   * @param {(row: Row) => unknown} fn
   * @param {Setting} setting
   */
  async patch(fn, setting) {
    const attempt = new Attempt({ name: PATCH, fn }, setting, this, 1);
    let outcome;
    try {
      outcome = await this.#definition.types.runStep(PATCH, this.row, attempt);
    } catch (thrown) {
      outcome = asFailure(thrown);
    }
    const [{ fields, removed = [] }] = utils.lineage(outcome).slice(-1);
    if (utils.isFailure(outcome)) this.failure = /** @type {any} */ (outcome);
    else if (Object.keys(fields).length + removed.length > 0) this.row = outcome;
  }

  /**
   * Runs the remaining steps. If one fails on its last attempt, this sets `failure` and resolves.
   * @param {Setting} setting
   */
  async finish(setting) {
    const { steps, types } = this.#definition;
    for (let tries = 1; this.next < steps.length && !this.failure;) {
      const step = steps[this.next];
      const attempt = new Attempt(step, setting, this, tries);
      let outcome;
      try {
        outcome = types.runStep(this.next, this.row, attempt);
        if (attempt.isAsync) outcome = await outcome;
      } catch (thrown) {
        outcome = asFailure(thrown);
      } finally {
        attempt.end();
      }

      if (utils.isFailure(outcome)) {
        nameInStack(outcome, step.name);
        const hasTriesLeft = attempt.mayBeRepeated && tries < (step.attempts ?? 1);
        if (hasTriesLeft && (await this.#waitToRetry(outcome, step, tries++, setting))) continue;
        this.failure = /** @type {any} */ (outcome);
        this.isInterrupted ||= setting.cancellation.explains(outcome);
      } else {
        this.row = outcome;
        this.next++;
        tries = 1;
        if (step.checkpoint && setting.onCheckpoint) await setting.onCheckpoint(this);
      }
    }
  }

  /**
   * Passes the finished row to `onResult`. If that reads a value that was not saved, the row fails,
   * as it would in a step. Any other error from it is thrown to the caller.
   * @param {(row: Row, about: { key: string }) => unknown} onResult
   */
  async deliver(onResult) {
    const { row, key } = this;
    const call = () => onResult(row, { key });
    try {
      await (this.isRestored ? utils.guarded(row, call) : call());
    } catch (error) {
      if (!isOfMissingValue(error)) throw error;
      this.failure = this.#definition.types.failureOn(row, error);
    }
  }

  /**
   * Resolves to whether the step is to be tried again.
   * @param {any} failure
   * @param {Step} step
   * @param {number} tries
   * @param {Setting} setting
   */
  async #waitToRetry(failure, { name, retryIf, backoff = 0 }, tries, { cancellation }) {
    const error = failure.originalError;
    if (isOfMissingValue(error) || (retryIf && !(await retryIf(error)))) return false;
    const delay = typeof backoff === 'function' ? backoff(tries, error) : backoff;
    checkDelay(`what the backoff of ${name} gives`, delay);
    await (delay > 0 ? cancellation.sleep(delay) : nextTurn());
    this.isInterrupted = cancellation.signal?.aborted ?? false;
    if (this.isInterrupted) return false;
    this.retried = [...this.retried, failure].slice(-KEPT_ATTEMPTS);
    return true;
  }
}

/** @param {any} error */
function isOfMissingValue(error) {
  return error?.code === 'MNEMONICA_MISSING_VALUE';
}

/**
 * Adds the step's name to a stack that lacks it, such as that of an error made in a callback.
 * @param {{ stack?: string }} failure
 * @param {string} name
 */
function nameInStack(failure, name) {
  // No two failures have the same shape, so V8 would try in vain to speed up `failure.stack`.
  const stack = Reflect.get(failure, 'stack') ?? '';
  if (!String(stack).includes(name)) failure.stack = `${stack}\n    at ${name} (<anonymous>)`;
}

module.exports = { Task };
