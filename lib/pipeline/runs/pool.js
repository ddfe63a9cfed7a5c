'use strict';

const { Source } = require('./source.js');
const { Turns } = require('../turns.js');

/** @import { Engine } from '../engine.js' */

const STOPPED = Symbol('stopped');

/** Works through a source. It reads an item only when one of the engine's slots is free. */
class Pool {
  /** @type {{ cause: unknown } | undefined} */
  #stopped;
  #inFlight = 0;
  /** @type {((value?: undefined) => void) | undefined} */
  #wake;
  /** @type {((value: typeof STOPPED) => void) | undefined} */
  #stopReading;
  #engine;

  /** @param {Engine} engine */
  constructor(engine) {
    this.#engine = engine;
    engine.slots.onFree = () => this.#wakeUp();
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
   * Settles when no item is left in flight. `work` holds a slot until its promise settles.
   * @param {unknown} source
   * @param {(item: any, index: number) => Promise<unknown> | void} work
   */
  async drain(source, work) {
    const { traffic } = this.#engine;
    traffic?.countSource(1);
    await this.#feed(source, work).catch(this.stop);
    traffic?.countSource(-1);
    while (this.#inFlight > 0) await this.#change();
    if (this.#stopped) throw this.#stopped.cause;
  }

  /** @type {Pool['drain']} */
  async #feed(given, work) {
    const { slots } = this.#engine;
    const source = new Source(given);
    const turns = new Turns();
    for (let index = 0; !this.#stopped; index++) {
      // No slot is held during the read, since a batch may need it while the source is silent.
      const next = source.isAsync ? await this.#unlessStopped(source.next()) : source.next();
      if (next === STOPPED) return source.abandon();
      if (next.done) return source.release();
      const slot = slots.acquire();
      if (slot) await slot;
      this.#start(work, next.value, index);
      const turn = turns.yieldIfDue();
      if (turn) await turn;
      while (!slots.hasFree && !this.#stopped) await this.#change();
    }
    await source.close();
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
    this.#inFlight++;
    try {
      const working =
        typeof item?.then === 'function' ? this.#workLater(work, item, index) : work(item, index);
      if (working === undefined) this.#release();
      else working.then(this.#release, this.#stopAndRelease);
    } catch (error) {
      this.#stopAndRelease(error);
    }
  }

  /** @type {(work: Function, promise: PromiseLike<unknown>, index: number) => Promise<unknown>} */
  #workLater(work, promise, index) {
    return this.#engine.expect(promise, (item) => work(item, index));
  }

  #release = () => {
    this.#inFlight--;
    this.#engine.slots.release();
    if (this.#inFlight === 0) this.#wakeUp();
  };

  #stopAndRelease = (/** @type {unknown} */ error) => {
    this.stop(error);
    this.#release();
  };

  /** Resolves when a slot is free, the last item has ended, or the pool stops. */
  #change() {
    return new Promise((resolve) => (this.#wake = resolve));
  }

  /** Forgets the resolver after use, because Node does extra work for each repeated `resolve`. */
  #wakeUp() {
    this.#wake?.();
    this.#wake = undefined;
  }
}

module.exports = { Pool };
