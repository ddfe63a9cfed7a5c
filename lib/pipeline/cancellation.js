'use strict';

/**
 * Passes the caller's `signal` on to any number of listeners. Node would warn of a leak if each
 * row in flight listened to it directly.
 */
class Cancellation {
  /** @type {Set<(reason: unknown) => void> | undefined} */
  #listeners;
  /** @type {{ reason: unknown } | undefined} */
  #own;
  #signal;

  /** @param {AbortSignal} [signal] */
  constructor(signal) {
    this.#signal = signal;
  }

  get isAborted() {
    return this.#own !== undefined || Boolean(this.#signal?.aborted);
  }

  get reason() {
    return this.#own ? this.#own.reason : this.#signal?.reason;
  }

  /**
   * Acts as if the signal had aborted.
   * @param {unknown} reason
   */
  abort(reason) {
    if (this.isAborted) return;
    this.#own = { reason };
    this.handleEvent();
  }

  /**
   * Calls `listener` on abort, or at once if that has happened. Gives a function that removes it.
   * @param {(reason: unknown) => void} listener
   */
  listen(listener) {
    if (this.isAborted) listener(this.reason);
    else {
      if (!this.#listeners) this.#signal?.addEventListener('abort', this);
      (this.#listeners ??= new Set()).add(listener);
    }
    return () => void this.#listeners?.delete(listener);
  }

  handleEvent() {
    for (const listener of this.#listeners ?? []) {
      this.#listeners?.delete(listener);
      listener(this.reason);
    }
  }

  close() {
    if (this.#listeners) this.#signal?.removeEventListener('abort', this);
  }
}

/**
 * Calls `listener` once every one of these rows is aborted. The jobs in a batch have a signal each,
 * and one that is cancelled must not end the call for the others.
 * @param {{ scope: { cancellation: Cancellation } }[]} rows
 * @param {(reason: unknown) => void} listener
 * @returns {() => void} removes the listener
 */
function onAbortOfAll(rows, listener) {
  const cancellations = new Set(rows.map(({ scope }) => scope.cancellation));
  let left = cancellations.size;
  const stops = [...cancellations].map((it) => it.listen((reason) => --left || listener(reason)));
  return () => stops.forEach((stop) => stop());
}

module.exports = { Cancellation, onAbortOfAll };
