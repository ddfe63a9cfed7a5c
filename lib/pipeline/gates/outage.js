'use strict';

// The options `pauseIf` and `maxPause`: how a limit waits for a service that is busy or down.
//
// A limit is open until a call meets `pauseIf`. It then starts no call for a while. After that it
// starts one, the probe. If the probe gets any other answer the limit opens, and if not it waits
// for twice as long.
//
// A row that makes the service fail looks just like an outage, until other calls are seen to pass.
// So a call whose probe has failed lets another one probe next. If that passes, the first is a
// suspect. A suspect is blamed for its error, and `pauseIf` no longer applies to it, in two cases:
//
// - Twice, its probe has failed and another call's has passed right after.
// - It is the only call that is turned away, and for much longer than any pause has lasted so far.

const { later } = require('./timers.js');

const FIRST_WAIT_MS = 100;
const LONGEST_WAIT_MS = 30_000;

/** After a suspect fails, another call probes almost at once. This is time to read its row. */
const WITNESS_WAIT_MS = 10;

/**
 * A suspect gets a strike when its probe fails and the next call's passes, and is blamed at this
 * many. After a `Retry-After` it gets half a strike, since the service may simply have recovered.
 */
const STRIKES = 2;

/** How many times longer than the longest pause so far a lone suspect must be turned away. */
const LONE_FACTOR = 4;

/**
 * What is known of a call that has met `pauseIf`.
 * @typedef {{ since: number, hasFailedProbe: boolean, strikes: number }} Suspicion
 */

class Outage {
  /** @type {'open' | 'waiting' | 'due' | 'probing'} */
  #state = 'open';
  #nextWait = FIRST_WAIT_MS;
  /** @type {Set<ReturnType<typeof later>>} */
  #waits = new Set();
  /** @type {ReturnType<typeof later> | undefined} */
  #deadline;
  /** Set if `maxPause` has run out during a probe, which is then the last. */
  #isOverdue = false;
  /** @type {unknown} */
  #lastError;
  /** Counts the starts and ends of calls, to tell which came first. */
  #events = 0;
  /** The latest start of a call that has passed. */
  #lastPassedStart = 0;
  /** Whether a call that is no suspect has been turned away since the last one passed. */
  #hasOtherVictim = false;
  /**
   * The suspect that made the last probe, and the strikes that it gets if the next probe passes.
   * @type {{ suspicion: Suspicion, strikes: number } | undefined}
   */
  #accused;
  #pausedFor = 0;
  #longestPause = 0;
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
    // A pause that only suspects have caused says nothing of how long the service needs.
    if (this.#hasOtherVictim) this.#longestPause = Math.max(this.#longestPause, this.#pausedFor);
    this.#hasOtherVictim = false;
    if (this.#state === 'open') this.#pausedFor = 0;
    if (!isProbe || this.#state !== 'probing') return;
    if (this.#accused) this.#accused.suspicion.strikes += this.#accused.strikes;
    this.#open();
  }

  /**
   * The call has ended without an answer from the service, for example because it was aborted.
   * @param {ReturnType<Outage['start']>} call
   */
  abandoned({ isProbe }) {
    if (isProbe && this.#state === 'probing') this.#state = 'due';
  }

  /**
   * Notes that a call's error has met `pauseIf`. Returns the call's updated suspicion, or nothing
   * if its own rows are to blame.
   * @param {ReturnType<Outage['start']>} call
   * @param {Suspicion | undefined} earlier
   * @param {unknown} error
   * @param {number} [milliseconds] how long the service has asked us to wait
   * @returns {Suspicion | undefined}
   */
  turnedAway({ isProbe }, earlier, error, milliseconds) {
    const suspicion = earlier ?? { since: ++this.#events, hasFailedProbe: false, strikes: 0 };
    const isSuspect = suspicion.hasFailedProbe && this.#lastPassedStart > suspicion.since;
    const wasProbing = isProbe && this.#state === 'probing';
    this.#hasOtherVictim ||= !isSuspect;
    const isLone = !this.#hasOtherVictim && this.#pausedFor > LONE_FACTOR * this.#longestPause;
    if (isSuspect && (suspicion.strikes >= STRIKES || (wasProbing && isLone))) {
      // Keep the length of the pause. No call has passed, so it still counts against other
      // suspects.
      const pausedFor = this.#pausedFor;
      if (wasProbing) this.#open();
      this.#pausedFor = pausedFor;
      return undefined;
    }
    this.#lastError = error;
    const left = this.#isOverdue ? 0 : this.#maxPause;
    if (left !== Infinity) this.#deadline ??= later(() => this.#giveUp(), left);

    const needsWitness = wasProbing && isSuspect && !this.#accused;
    if (wasProbing) {
      suspicion.hasFailedProbe = true;
      this.#accused = needsWitness ? { suspicion, strikes: milliseconds ? 0.5 : 1 } : undefined;
    }
    if (milliseconds) this.#wait(milliseconds);
    else if (needsWitness) this.#wait(WITNESS_WAIT_MS);
    // Calls that were already in flight report the same outage, and must not lengthen the wait.
    else if (this.#state === 'open' || wasProbing) {
      this.#wait(this.#nextWait);
      this.#nextWait = Math.min(2 * this.#nextWait, LONGEST_WAIT_MS);
    }
    return suspicion;
  }

  /**
   * Cancels the `maxPause` timer when no call is waiting, so that the next call gets the full time.
   */
  forgetDeadline() {
    if (this.#state === 'probing') return;
    clearTimeout(this.#deadline);
    this.#deadline = undefined;
    this.#isOverdue = false;
  }

  /** @param {number} milliseconds */
  #wait(milliseconds) {
    if (this.#state !== 'waiting') this.#pausedFor += milliseconds;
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
    this.#deadline = this.#lastError = this.#accused = undefined;
    this.#pausedFor = 0;
    this.#isOverdue = false;
    this.#state = 'open';
    this.#nextWait = FIRST_WAIT_MS;
  }

  #giveUp() {
    const error = this.#lastError;
    if (this.#state === 'probing') [this.#isOverdue, this.#deadline] = [true, undefined];
    else this.#open();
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
