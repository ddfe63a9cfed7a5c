'use strict';

/** @typedef {(instance: object) => void} Receiver */

/**
 * Tracks which steps and shared values refer to which, and the values that wait for an instance.
 */
class Links {
  /**
   * A flat list of `holder, held` pairs, from which Rust orders a replay. Each is a step or a
   * shared value. Shared values are numbered after the steps.
   * @type {number[]}
   */
  holds = [];
  /**
   * The number of the step or shared value that is being unpacked, if a replay depends on it.
   * @type {number | undefined}
   */
  holder = undefined;
  /** @type {Map<number, Receiver[]> | undefined} */
  #waiting;

  /** @param {number} stepCount */
  constructor(stepCount) {
    this.stepCount = stepCount;
  }

  /** Whether some value is not complete without an instance. */
  get isWaiting() {
    return Boolean(this.#waiting?.size);
  }

  /** @param {number} held the number of the current value */
  note(held) {
    if (this.holder !== undefined) this.holds.push(this.holder, held);
  }

  /**
   * @param {number} step
   * @param {Receiver} receive
   */
  waitFor(step, receive) {
    const receivers = (this.#waiting ??= new Map()).get(step) ?? [];
    receivers.push(receive);
    this.#waiting.set(step, receivers);
  }

  /**
   * Hands the instance of a step to the values that hold it.
   * @param {number} step
   * @param {object} instance
   */
  provide(step, instance) {
    if (this.#waiting === undefined) return;
    for (const receive of this.#waiting.get(step) ?? []) receive(instance);
    this.#waiting.delete(step);
  }
}

module.exports = { Links };
