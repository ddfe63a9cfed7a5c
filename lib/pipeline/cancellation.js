'use strict';

/**
 * Passes the caller's `signal` on to any number of listeners. Node would warn of a leak if each
 * row in flight listened to it directly.
 */
class Cancellation {
  /** @type {Set<(reason: unknown) => void> | undefined} */
  #listeners;

  /** @param {AbortSignal} [signal] */
  constructor(signal) {
    this.signal = signal;
  }

  /**
   * Calls `listener` on abort, or at once if that has happened. Gives a function that removes it.
   * @param {(reason: unknown) => void} listener
   */
  listen(listener) {
    const { signal } = this;
    if (signal?.aborted) listener(signal.reason);
    else if (signal) {
      if (!this.#listeners) signal.addEventListener('abort', this);
      (this.#listeners ??= new Set()).add(listener);
    }
    return () => void this.#listeners?.delete(listener);
  }

  handleEvent() {
    for (const listener of this.#listeners ?? []) listener(this.signal?.reason);
  }

  /**
   * Waits, but no longer than until the abort.
   * @param {number} milliseconds
   */
  async sleep(milliseconds) {
    let stopListening = () => {};
    let timer;
    await new Promise((resolve) => {
      timer = setTimeout(resolve, milliseconds);
      stopListening = this.listen(resolve);
    });
    clearTimeout(timer);
    stopListening();
  }

  /**
   * Whether a step failed because of the abort.
   * @param {any} failure
   */
  explains(failure) {
    if (!this.signal?.aborted) return false;
    const error = failure.originalError;
    const { reason } = this.signal;
    return error === reason || error?.cause === reason || error?.name === 'AbortError';
  }

  close() {
    if (this.#listeners) this.signal?.removeEventListener('abort', this);
  }
}

module.exports = { Cancellation };
