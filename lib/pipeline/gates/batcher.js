'use strict';

const DEFAULT_WAIT_MS = 1000;

/**
 * Gathers things until there are enough of them, or the first has waited for long enough.
 * @template [T=any]
 */
class Batcher {
  /** @type {T[]} */
  #members = [];
  /** @type {number[]} */
  #loads;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  #capacities;
  #wait;
  #onBatch;

  /**
   * @param {{ position: number, capacities: number[], wait?: number }} settings a batch is full
   *   when any of its loads, such as its count or its weight, has reached that capacity
   * @param {(members: T[]) => void} onBatch
   */
  constructor({ position, capacities, wait = DEFAULT_WAIT_MS }, onBatch) {
    this.position = position;
    this.#capacities = capacities;
    this.#loads = capacities.map(() => 0);
    this.#wait = wait;
    this.#onBatch = onBatch;
  }

  /**
   * @param {T} member
   * @param {number[]} loads one for each capacity
   */
  add(member, loads) {
    const capacities = this.#capacities;
    if (loads.some((load, i) => this.#loads[i] + load > capacities[i])) this.send();
    this.#members.push(member);
    for (let i = 0; i < loads.length; i++) this.#loads[i] += loads[i];
    if (this.#loads.some((load, i) => load >= capacities[i])) this.send();
    else this.#timer ??= setTimeout(() => this.send(), this.#wait);
  }

  send() {
    if (this.#members.length === 0) return;
    const members = this.#members;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#members = [];
    this.#loads.fill(0);
    this.#onBatch(members);
  }
}

module.exports = { Batcher };
