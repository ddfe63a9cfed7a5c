'use strict';

const { onAbortOfAll } = require('../cancellation.js');

/** @import { Around } from '../../../entries/pipeline.js' */
/** @import { Step } from '../plan.js' */
/** @import { Row } from '../row.js' */

/** Calls a step's function once: with its context, its `signal` and `timeout`, and inside `around`. */
class Invocation {
  /** @type {AbortController | undefined} */
  #controller = undefined;
  /** @type {(() => void) | undefined} */
  #stopListening = undefined;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer = undefined;
  #hasEnded = false;
  #step;
  #rows;
  #attempt;
  #fn;

  /**
   * @param {Step} step
   * @param {Row[]} rows
   * @param {number} attempt
   * @param {Function} [fn] to call in place of the step's own
   */
  constructor(step, rows, attempt, fn = step.fn) {
    this.#fn = fn;
    this.#step = step;
    this.#rows = rows;
    this.#attempt = attempt;
  }

  /** Made on first use, because a signal costs more than a whole step. */
  get signal() {
    if (this.#controller) return this.#controller.signal;
    const controller = (this.#controller = new AbortController());
    if (!this.#hasEnded)
      this.#stopListening = onAbortOfAll(this.#rows, (reason) => controller.abort(reason));
    return controller.signal;
  }

  /**
   * Gives what the function gives, which may be a promise.
   * @param {unknown} argument a row or, for a batch, an array of them
   */
  start(argument) {
    const { name, plan, kind } = this.#step;
    if (plan.arounds.length === 0 || kind === 'patch') return this.#call(argument);
    const about = { pipeline: plan.name, step: name, keys: this.#keys, attempt: this.#attempt };
    /** @type {() => Promise<unknown>} */
    let next = async () => this.#call(argument);
    for (const around of [...plan.arounds].reverse()) next = wrap(around, about, next);
    return next();
  }

  end() {
    this.#hasEnded = true;
    this.#stopListening?.();
    if (this.#timer) clearTimeout(this.#timer);
  }

  get #keys() {
    return this.#rows.map(({ key }) => key);
  }

  /** @param {unknown} argument */
  #call(argument) {
    const { frames, kind, options } = this.#step;
    const { key, scope } = this.#rows[0];
    const context =
      kind === 'batch'
        ? new BatchContext(scope.env, this.#keys, this.#attempt, this)
        : new StepContext(scope.env, key, this.#attempt, this);
    const result = frames.call(this.#fn, argument, context);
    return options.timeout && isThenable(result) ? this.#withTimeout(result) : result;
  }

  /** @param {PromiseLike<unknown>} promise */
  #withTimeout(promise) {
    const { name, options } = this.#step;
    return new Promise((resolve, reject) => {
      this.#timer = setTimeout(() => {
        const message = `${name} took longer than ${options.timeout} ms`;
        const error = new DOMException(message, 'TimeoutError');
        reject(error);
        (this.#controller ??= new AbortController()).abort(error);
      }, options.timeout);
      promise.then(resolve, reject);
    });
  }
}

/**
 * The outcome is always the step's own. Otherwise an `around` that forgot to return it, or that
 * caught its error, would let the row pass without the step's fields.
 * @param {Around} around
 * @param {Parameters<Around>[0]} about
 * @param {() => Promise<unknown>} inner
 */
function wrap(around, about, inner) {
  return async () => {
    /** @type {Promise<unknown> | undefined} */
    let outcome;
    await around(about, () => {
      // It is awaited only after `around` ends. By then Node may have reported it as unhandled.
      (outcome ??= inner()).catch(() => {});
      return outcome;
    });
    if (!outcome) throw new TypeError(`around did not call next() for the step ${about.step}`);
    return outcome;
  };
}

/**
 * @param {any} value
 * @returns {value is PromiseLike<any>}
 */
function isThenable(value) {
  return typeof value?.then === 'function';
}

/** The second argument of a step. */
class StepContext {
  #owner;

  /**
   * @param {unknown} env
   * @param {string} key
   * @param {number} attempt
   * @param {Invocation} owner
   */
  constructor(env, key, attempt, owner) {
    this.env = env;
    this.key = key;
    this.attempt = attempt;
    this.#owner = owner;
  }

  get signal() {
    return this.#owner.signal;
  }
}

/** The second argument of a batch. */
class BatchContext {
  #owner;

  /**
   * @param {unknown} env
   * @param {string[]} keys
   * @param {number} attempt
   * @param {Invocation} owner
   */
  constructor(env, keys, attempt, owner) {
    this.env = env;
    this.keys = keys;
    this.attempt = attempt;
    this.#owner = owner;
  }

  get signal() {
    return this.#owner.signal;
  }
}

module.exports = { Invocation, isThenable };
