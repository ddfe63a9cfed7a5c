'use strict';

/**
 * The option `concurrency`. A row holds a slot while it runs. It gives the slot up to wait for a
 * batch or for its children, and a batch holds one for its call.
 *
 * A slot passes straight to whoever has waited longest, and the source is read only when nobody
 * waits. So the rows in flight always come first, which is what bounds their number.
 */
class Slots {
  /** @type {(() => void)[]} */
  #queue = [];
  /** The index of the first waiter. `shift` would move the whole of a long queue each time. */
  #head = 0;
  /** @type {(() => void) | undefined} */
  onFree = undefined;
  #free;

  /** @param {number} count */
  constructor(count) {
    this.#free = count;
  }

  get hasFree() {
    return this.#free > 0;
  }

  /**
   * Takes a slot. Gives a promise if that has to wait.
   * @returns {Promise<void> | undefined}
   */
  acquire() {
    if (this.#free > 0) return void this.#free--;
    return new Promise((resolve) => this.#queue.push(resolve));
  }

  /**
   * Calls `holder` once a slot has been taken for it.
   * @param {() => void} holder
   */
  grantTo(holder) {
    if (this.#free === 0) return void this.#queue.push(holder);
    this.#free--;
    holder();
  }

  release() {
    if (this.#head === this.#queue.length) {
      this.#free++;
      return this.onFree?.();
    }
    const holder = this.#queue[this.#head++];
    if (this.#head * 2 >= this.#queue.length) {
      this.#queue = this.#queue.slice(this.#head);
      this.#head = 0;
    }
    holder();
  }
}

module.exports = { Slots };
