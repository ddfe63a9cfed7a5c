'use strict';

const { formatCount } = require('../messages.js');
const { Outage } = require('./outage.js');
const { Quota } = require('./quota.js');
const { keepAlive } = require('./timers.js');

/** @import { LimitOptions } from '../../../entries/pipeline.js' */

/**
 * A call that waits for one or more limits.
 * @typedef {object} Waiter
 * @property {(limit: Limit) => number} costFor
 * @property {() => void} tryToStart starts it, if all its limits allow that
 * @property {(error: Error) => void} giveUp
 */

/** @typedef {Pick<Waiter, 'giveUp'> & { wake(): void }} Parked */

const DEFAULT_PER_MS = 1000;
const DEFAULT_MAX_PAUSE_MS = 600_000;

/** What `limit()` gives. Any number of steps, pipelines and runs can share it. */
class Limit {
  #running = 0;
  /**
   * Two queues. Calls that an outage turned away are served before new ones.
   * @type {[again: Set<Waiter>, fresh: Set<Waiter>]}
   */
  #queues = [new Set(), new Set()];
  /**
   * The calls whose probe has failed. They hold no slot, so that another call can come and probe.
   * @type {Set<Parked>}
   */
  #parked = new Set();
  /**
   * Set while a parked call is being tried. Only one is at a time, or bad rows would take all the
   * slots from the good ones.
   */
  isTryingParked = false;
  /** @type {(() => void) | undefined} */
  #letProcessEnd;
  #concurrency;
  #maxPause;

  /** @param {LimitOptions<any>} options */
  constructor({ concurrency = Infinity, rate, per, cost, pauseIf, maxPause }) {
    this.#concurrency = concurrency;
    this.#maxPause = maxPause ?? DEFAULT_MAX_PAUSE_MS;
    this.cost = cost;
    this.pauseIf = pauseIf;
    this.quota = rate ? new Quota(rate, per ?? DEFAULT_PER_MS, () => this.serve()) : undefined;
    this.outage = new Outage(this.#maxPause, {
      onChange: () => this.serve(),
      onTimeout: (error) => this.#giveUp(error),
    });
  }

  get parkedCount() {
    return this.#parked.size;
  }

  /** @param {number} cost */
  allows(cost) {
    const hasRoom = this.#running < this.#concurrency && (this.quota?.allows(cost) ?? true);
    return hasRoom && this.outage.allowsCall;
  }

  /**
   * Counts a call that starts now.
   * @param {number} cost
   */
  start(cost) {
    this.#running++;
    const endSpending = this.quota?.spend(cost);
    const end = () => {
      this.#running--;
      endSpending?.();
    };
    return { ...this.outage.start(), end };
  }

  /**
   * @param {Waiter} waiter
   * @param {boolean} isFirstInLine
   */
  enqueue(waiter, isFirstInLine) {
    this.#queues[isFirstInLine ? 0 : 1].add(waiter);
  }

  /** @param {Parked} call */
  park(call) {
    this.#parked.add(call);
  }

  /** @param {Waiter | Parked} call */
  remove(call) {
    for (const calls of [...this.#queues, this.#parked]) calls.delete(/** @type {any} */ (call));
  }

  /**
   * Starts the calls that can start, in order. A call that waits only for another limit is skipped.
   */
  serve() {
    for (const waiter of this.#waiters()) {
      if (!this.allows(waiter.costFor(this))) break;
      waiter.tryToStart();
    }
    const [next] = this.#parked;
    if (next && this.outage.allowsCall && !this.isTryingParked) next.wake();
    this.holdProcess();
  }

  /**
   * A call has stopped waiting. It may have been the last one, or have been blocking cheaper ones.
   */
  noteDeparture() {
    if (!this.#isAwaited) this.outage.forgetDeadline();
    this.serve();
  }

  /** The limit's own timers do not keep the process alive, so do that while a call waits. */
  holdProcess() {
    // A call that waits only for another to end has no timer to wait for.
    if (this.#isAwaited && (this.quota || this.outage.isPaused))
      this.#letProcessEnd ??= keepAlive();
    else {
      this.#letProcessEnd?.();
      this.#letProcessEnd = undefined;
    }
  }

  get #isAwaited() {
    return this.#queues.some(({ size }) => size > 0) || this.#parked.size > 0;
  }

  *#waiters() {
    for (const queue of this.#queues) yield* queue;
  }

  /** @param {any} cause */
  #giveUp(cause) {
    const message = `a limit has been paused for longer than its maxPause, ${formatCount(this.#maxPause)} ms; the last error: ${cause?.message ?? cause}`;
    const error = Object.assign(new Error(message, { cause }), { code: 'MNEMONICA_MAX_PAUSE' });
    const calls = [...this.#waiters(), ...this.#parked];
    // Remove them all first: ending one call serves the queue, which would start the others.
    for (const call of calls) this.remove(call);
    for (const call of calls) call.giveUp(error);
    this.holdProcess();
  }
}

module.exports = { Limit };
