'use strict';

// Saved at load time, so that a test's fake timers do not stall a run.
const { now } = Date;
const defer = globalThis.setImmediate ?? setTimeout;

/** Yield this often. Otherwise steps that never await would block timers, signals and requests. */
const LONGEST_TURN_MS = 20;

const STOPPED = Symbol('stopped');

/** Resolves once the event loop has had its turn. */
const nextTurn = () => new Promise((resolve) => defer(resolve));

/** Works through a source with limited concurrency. It reads an item only when a slot is free. */
class Pool {
  /** @type {{ cause: unknown } | undefined} */
  #stopped;
  #inFlight = 0;
  /** @type {((value?: undefined) => void) | undefined} */
  #wake;
  /** @type {((value: typeof STOPPED) => void) | undefined} */
  #stopReading;
  #slots;

  /** @param {number} slots */
  constructor(slots) {
    this.#slots = slots;
  }

  /**
   * Starts no further item. The first cause is the one that `drain` rejects with.
   * @param {unknown} cause
   */
  stop = (cause) => {
    this.#stopped ??= { cause };
    this.#stopReading?.(STOPPED);
    this.#wakeUp();
  };

  /**
   * Settles when no item is left in flight.
   * @param {any} source
   * @param {(item: any, index: number) => Promise<unknown> | void} work
   */
  async drain(source, work) {
    await this.#feed(source, work).catch(this.stop);
    while (this.#inFlight > 0) await this.#change();
    if (this.#stopped) throw this.#stopped.cause;
  }

  /** @type {Pool['drain']} */
  async #feed(source, work) {
    const isAsync = Symbol.asyncIterator in source;
    const iterator = source[isAsync ? Symbol.asyncIterator : Symbol.iterator]();
    for (let index = 0, turnBegan = now(); !this.#stopped; index++) {
      const next = isAsync ? await this.#unlessStopped(iterator.next()) : iterator.next();
      if (next === STOPPED) return abandon(source, iterator);
      if (next.done) return;
      this.#start(work, next.value, index);
      if (Math.abs(now() - turnBegan) > LONGEST_TURN_MS) {
        await nextTurn();
        turnBegan = now();
      }
      while (this.#inFlight >= this.#slots && !this.#stopped) await this.#change();
    }
    await iterator.return?.();
  }

  /** @param {unknown} answer of the source, which may never come */
  #unlessStopped(answer) {
    return new Promise((resolve, reject) => {
      Promise.resolve(answer).then(resolve, reject);
      this.#stopReading = resolve;
      if (this.#stopped) resolve(STOPPED);
    });
  }

  /** @type {(work: Function, item: any, index: number) => void} */
  #start(work, item, index) {
    try {
      const isPromised = typeof item?.then === 'function';
      const working = isPromised
        ? Promise.resolve(item).then((value) => work(value, index))
        : work(item, index);
      if (working === undefined) return;
      this.#inFlight++;
      working.then(this.#release, this.#stopAndRelease);
    } catch (error) {
      this.stop(error);
    }
  }

  #release = () => {
    this.#inFlight--;
    this.#wakeUp();
  };

  #stopAndRelease = (/** @type {unknown} */ error) => {
    this.stop(error);
    this.#release();
  };

  /** Resolves when an item ends, or the pool stops. */
  #change() {
    return new Promise((resolve) => (this.#wake = resolve));
  }

  /** Resolves that promise just once, since Node takes note of each further call. */
  #wakeUp() {
    this.#wake?.();
    this.#wake = undefined;
  }
}

/**
 * Closes a source while a read is pending. That settles only after the read, so do not await it.
 * @param {{ destroy?(): void }} source
 * @param {AsyncIterator<unknown>} iterator
 */
function abandon(source, iterator) {
  source.destroy?.();
  Promise.resolve(iterator.return?.()).catch(() => {});
}

module.exports = { Pool, nextTurn };
