'use strict';

// One run's connection to the journal. The addon (crates/journal) manages the file; this side turns
// rows into text, and decides when to commit.

const loadAddon = require('../native/load-journal.js');
const { nextTurn } = require('./pool.js');
const { inputOf } = require('./saved-row.js');

/** @import { Definition } from './definition.js' */
/** @import { Row } from './row-types.js' */
/** @import { Task } from './task.js' */

/** Half of the tenth of a second that the manual promises. */
const BATCH_MS = 50;

/**
 * A failed or unfinished row. Its snapshots are copies, which the program can no longer change.
 * @typedef {object} Entry
 * @property {string} key
 * @property {boolean} isFailed
 * @property {string | undefined} step
 * @property {unknown} snapshot
 * @property {unknown[]} attempts
 */

class Journal {
  #batchBegan = performance.now();
  /**
   * Writing these together is cheaper than adding a few to the commit of each checkpoint.
   * @type {Entry[]}
   */
  #unwritten = [];
  /** @type {Promise<void> | undefined} */
  #sharedCommit;
  /** The next position in the source at which an earlier run refused a row. */
  #nextRefusal;
  #timer;
  #definition;
  #file;

  /**
   * @param {string} path
   * @param {Definition} definition
   * @param {{ mayCreate: boolean, onError(error: unknown): void }} options
   */
  constructor(path, definition, { mayCreate, onError }) {
    this.#definition = definition;
    this.#file = new (loadAddon().Journal)(path, definition.name, definition.outline, mayCreate);
    this.#nextRefusal = this.#file.refusedAfter(-1);
    this.#timer = setInterval(() => {
      try {
        this.#endBatch();
      } catch (error) {
        onError(error);
      }
    }, BATCH_MS);
    this.#timer.unref?.();
  }

  /**
   * Notes that this run has met `key`, and tells what was known of it.
   * @param {string} key
   */
  claim(key) {
    return this.#file.claim(key);
  }

  /** @param {string} key one that was claimed as `saved` */
  saved(key) {
    return this.#file.saved(key);
  }

  /** The failed and unfinished rows, read one at a time. */
  *allSaved() {
    for (let saved = this.#file.savedAfter(0); saved; saved = this.#file.savedAfter(saved.id))
      yield saved;
  }

  /** @param {Task} task */
  pass({ key }) {
    this.#file.pass(key);
    this.#endBatchIfDue();
  }

  /**
   * Keeps a row with the next batch.
   * @param {Task} task one that has failed, or is unfinished
   */
  save(task) {
    const definition = this.#definition;
    const failure = task.isInterrupted ? undefined : task.failure;
    this.#unwritten.push({
      key: task.key,
      isFailed: failure !== undefined,
      step: task.step?.name,
      attempts: task.retried.splice(0).map((earlier) => definition.snapshotOf(earlier)),
      snapshot: definition.snapshotOf(failure ?? task.row),
    });
    this.#endBatchIfDue();
  }

  /**
   * Resolves when the row would survive a kill.
   * @param {Task} task one that has failed, or is unfinished
   */
  saveNow(task) {
    this.save(task);
    this.#writeSaved();
    return this.committed();
  }

  /**
   * Notes why a saved row cannot go on, and leaves it as it is.
   * @param {string} key
   * @param {string} reason
   */
  hold(key, reason) {
    this.#file.hold(key, reason);
    this.#endBatchIfDue();
  }

  /**
   * Keeps the failure of a row that has no key of its own to be saved under.
   * @param {string | undefined} key
   * @param {number} position
   * @param {Row} root
   * @param {Row} failure
   */
  refuse(key, position, root, failure) {
    const definition = this.#definition;
    const snapshot = JSON.stringify(definition.snapshotOf(failure));
    this.#file.refuse(key, position, inputOf(definition, root), snapshot);
    this.#endBatchIfDue();
  }

  /**
   * Forgets that an earlier run refused this very row, since this run will judge it again.
   * @param {unknown} input
   * @param {number} position
   */
  forgetRefusal(input, position) {
    if (this.#nextRefusal === null || position < this.#nextRefusal) return;
    const definition = this.#definition;
    this.#file.forgetRefusal(position, inputOf(definition, definition.types.rootOf(input)));
    this.#nextRefusal = this.#file.refusedAfter(position);
  }

  /** Resolves when the rows that have passed would survive a kill. Those of one turn share a commit. */
  committed() {
    return (this.#sharedCommit ??= nextTurn().then(() => {
      this.#sharedCommit = undefined;
      this.#file.commit();
    }));
  }

  close() {
    clearInterval(this.#timer);
    try {
      // An error closes the file, and the run is about to reject with that error.
      if (this.#file.isOpen) this.#writeSaved();
    } finally {
      this.#file.close();
    }
  }

  /** The timer cannot fire while steps keep the thread busy. */
  #endBatchIfDue() {
    if (performance.now() - this.#batchBegan >= BATCH_MS) this.#endBatch();
  }

  #endBatch() {
    this.#writeSaved();
    this.#file.commit();
    this.#batchBegan = performance.now();
  }

  #writeSaved() {
    for (const { key, isFailed, step, snapshot, attempts } of this.#unwritten.splice(0)) {
      const earlier = attempts.map((attempt) => JSON.stringify(attempt));
      this.#file.save(key, isFailed, step, JSON.stringify(snapshot), earlier);
    }
  }
}

module.exports = { Journal };
