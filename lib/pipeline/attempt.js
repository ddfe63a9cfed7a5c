'use strict';

/** @import { Step } from './definition.js' */
/** @import { Setting, Task } from './task.js' */

/** One try of one step on one row, with its `signal` and its `timeout`. */
class Attempt {
  isAsync = false;
  /** Cleared if the step returns an invalid result: another try would only repeat its side effects. */
  mayBeRepeated = true;
  /** @type {AbortController | undefined} */
  #controller;
  /** @type {(() => void) | undefined} */
  #stopListening;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  #hasEnded = false;
  #step;
  #setting;
  #context;

  /**
   * @param {Step} step
   * @param {Setting} setting
   * @param {Task} task
   * @param {number} number
   */
  constructor(step, setting, { key, isRestored }, number) {
    this.isOnRestored = isRestored;
    this.#step = step;
    this.#setting = setting;
    this.#context = new StepContext(setting.env, key, number, this);
  }

  /** Made on first use, because a signal costs more than a whole step. */
  get signal() {
    if (this.#controller) return this.#controller.signal;
    const controller = (this.#controller = new AbortController());
    if (!this.#hasEnded)
      this.#stopListening = this.#setting.cancellation.listen((why) => controller.abort(why));
    return controller.signal;
  }

  /** @param {object} row */
  call(row) {
    const { fn, timeout } = this.#step;
    const { cancellation, stopsOnAbort } = this.#setting;
    if (stopsOnAbort) cancellation.signal?.throwIfAborted();
    const result = fn(row, this.#context);
    this.isAsync = typeof result?.then === 'function';
    return this.isAsync && timeout ? this.#withTimeout(result) : result;
  }

  end() {
    this.#hasEnded = true;
    this.#stopListening?.();
    if (this.#timer) clearTimeout(this.#timer);
  }

  /** @param {PromiseLike<unknown>} promise */
  #withTimeout(promise) {
    const { name, timeout } = this.#step;
    return new Promise((resolve, reject) => {
      this.#timer = setTimeout(() => {
        const error = new DOMException(`${name} took longer than ${timeout} ms`, 'TimeoutError');
        reject(error);
        (this.#controller ??= new AbortController()).abort(error);
      }, timeout);
      promise.then(resolve, reject);
    });
  }
}

/** The second argument of a step. */
class StepContext {
  #owner;

  /**
   * @param {unknown} env
   * @param {string} key
   * @param {number} attempt
   * @param {Attempt} owner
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

module.exports = { Attempt };
