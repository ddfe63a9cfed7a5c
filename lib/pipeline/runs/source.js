'use strict';

/** The rows of a run: an iterable, an async iterable, a Node stream or a web stream. */
class Source {
  #given;
  /**
   * A web stream's own iterator cannot be closed while a read is pending, and its reader can.
   * @type {ReadableStreamDefaultReader | undefined}
   */
  #reader;
  /** @type {Iterator<unknown> | AsyncIterator<unknown> | undefined} */
  #iterator;

  /** @param {any} given */
  constructor(given) {
    this.#given = given;
    this.isAsync = Symbol.asyncIterator in given;
    if (this.isAsync && typeof given.getReader === 'function') this.#reader = given.getReader();
    else this.#iterator = given[this.isAsync ? Symbol.asyncIterator : Symbol.iterator]();
  }

  /** @returns {any} the next result, or a promise of it */
  next() {
    return this.#reader ? this.#reader.read() : this.#iterator?.next();
  }

  /** The source has ended by itself. */
  release() {
    this.#reader?.releaseLock();
  }

  /** Closes it between two reads. */
  async close() {
    await (this.#reader ? this.#reader.cancel() : this.#iterator?.return?.());
    this.release();
    // An iterator that was never asked for a row does not close its stream.
    if (this.isAsync) this.#given.destroy?.();
  }

  /** Closes it while a read is pending. The close may wait for that read, so it is not awaited. */
  abandon() {
    this.#given.destroy?.();
    this.close().catch(() => {});
  }
}

/**
 * Closes a source that will not be read. Otherwise a database's cursor would keep its client busy.
 * @param {unknown} given
 */
function discardSource(given) {
  try {
    new Source(given).abandon();
  } catch {
    // It is not iterable, or is locked by another reader. The caller already has an error to throw.
  }
}

module.exports = { Source, discardSource };
