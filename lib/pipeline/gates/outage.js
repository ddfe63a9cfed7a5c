'use strict';

// The options `pauseIf` and `maxPause`: how a limit waits for a service that is busy or down.
//
// A limit is open until a call meets `pauseIf`. It then starts no call for a while. After that it
// starts one, the probe. If the probe gets any other answer the limit opens, and if not it waits
// for twice as long.
//
// A row that the service chokes on looks just like an outage, until other calls are seen to pass. So
// a call whose probe has failed lets another one probe next. If it keeps failing while other calls
// pass, and none of them is turned away, it is to blame, and `pauseIf` no longer applies to it.

const { later } = require('./timers.js');

const FIRST_WAIT_MS = 100;
const LONGEST_WAIT_MS = 30_000;

/** How many of a call's probes must fail in a working service before the call is blamed. */
const STRIKES = 2;

/**
 * What is known of a call that has met `pauseIf`.
 * @typedef {{ since: number, strikes: number }} Suspicion
 */

class Outage {
  /** @type {'open' | 'waiting' | 'due' | 'probing'} */
  #state = 'open';
  #nextWait = FIRST_WAIT_MS;
  /** @type {Set<ReturnType<typeof later>>} */
  #waits = new Set();
  /** @type {ReturnType<typeof later> | undefined} */
  #deadline;
  /** @type {unknown} */
  #lastError;
  /** Counts the starts and ends of calls, to tell which came first. */
  #events = 0;
  /** The latest start of a call that has passed. */
  #lastPassedStart = 0;
  /** Whether a call has met `pauseIf` for its first time since the last one passed. */
  #hasNewVictim = false;
  #maxPause;
  #listener;

  /**
   * @param {number} maxPause
   * @param {{ onChange(): void, onTimeout(lastError: unknown): void }} listener
   */
  constructor(maxPause, listener) {
    this.#maxPause = maxPause;
    this.#listener = listener;
  }

  get isPaused() {
    return this.#state !== 'open';
  }

  get allowsCall() {
    return this.#state === 'open' || this.#state === 'due';
  }

  /** Notes that a call starts. */
  start() {
    const isProbe = this.#state === 'due';
    if (isProbe) this.#state = 'probing';
    return { isProbe, startedAt: ++this.#events };
  }

  /**
   * The service has answered a call, though perhaps with an error.
   * @param {ReturnType<Outage['start']>} call
   */
  answered({ isProbe, startedAt }) {
    this.#lastPassedStart = Math.max(this.#lastPassedStart, startedAt);
    this.#hasNewVictim = false;
    if (isProbe && this.#state === 'probing') this.#open();
  }

  /**
   * The call has ended, and told nothing about the service.
   * @param {ReturnType<Outage['start']>} call
   */
  abandoned({ isProbe }) {
    if (isProbe && this.#state === 'probing') this.#state = 'due';
  }

  /**
   * A call has met `pauseIf`. Gives what is known of it now, or nothing if it is to blame.
   * @param {ReturnType<Outage['start']>} call
   * @param {Suspicion | undefined} earlier
   * @param {unknown} error
   * @param {number} [milliseconds] how long the service has asked us to wait
   * @returns {Suspicion | undefined}
   */
  turnedAway({ isProbe }, earlier, error, milliseconds) {
    const suspicion = earlier ?? { since: ++this.#events, strikes: 0 };
    this.#hasNewVictim ||= !earlier;
    const othersPass = this.#lastPassedStart > suspicion.since && !this.#hasNewVictim;
    if (isProbe && othersPass && ++suspicion.strikes >= STRIKES) {
      if (this.#state === 'probing') this.#open();
      return undefined;
    }
    this.#lastError = error;
    if (this.#maxPause !== Infinity) this.#deadline ??= later(() => this.#giveUp(), this.#maxPause);
    // The other calls that were in flight tell of the same outage.
    if (milliseconds) this.#wait(milliseconds);
    else if (this.#state === 'open' || (isProbe && this.#state === 'probing')) {
      this.#wait(this.#nextWait);
      this.#nextWait = Math.min(2 * this.#nextWait, LONGEST_WAIT_MS);
    }
    return suspicion;
  }

  /** @param {number} milliseconds */
  #wait(milliseconds) {
    this.#state = 'waiting';
    const timer = later(() => {
      this.#waits.delete(timer);
      if (this.#waits.size > 0) return;
      this.#state = 'due';
      this.#listener.onChange();
    }, milliseconds);
    this.#waits.add(timer);
  }

  #open() {
    for (const timer of [...this.#waits, this.#deadline]) clearTimeout(timer);
    this.#waits.clear();
    this.#deadline = this.#lastError = undefined;
    this.#state = 'open';
    this.#nextWait = FIRST_WAIT_MS;
  }

  #giveUp() {
    const error = this.#lastError;
    this.#open();
    this.#listener.onTimeout(error);
  }
}

/**
 * The milliseconds that a `Retry-After` in an error's headers asks for.
 * @param {any} error
 */
function retryAfterIn(error) {
  for (const headers of [error?.headers, error?.response?.headers]) {
    if (typeof headers !== 'object' || headers === null) continue;
    const text =
      typeof headers.get === 'function'
        ? headers.get('retry-after')
        : Object.entries(headers).find(([name]) => name.toLowerCase() === 'retry-after')?.[1];
    const seconds = Number(text ?? NaN);
    const milliseconds = Number.isNaN(seconds) ? Date.parse(text) - Date.now() : seconds * 1000;
    if (milliseconds > 0) return milliseconds;
  }
  return undefined;
}

module.exports = { Outage, retryAfterIn };
