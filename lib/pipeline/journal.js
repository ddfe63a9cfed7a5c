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

class Journal {
  #committedAt = performance.now();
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
        this.#commit();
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
    this.#commitIfDue();
  }

  /** @param {Task} task one that has failed, or is unfinished */
  save(task) {
    const failure = task.isInterrupted ? undefined : task.failure;
    const attempts = task.retried.splice(0).map((earlier) => this.#textOf(earlier));
    const snapshot = this.#textOf(failure ?? task.row);
    this.#file.save(task.key, failure !== undefined, task.step?.name, snapshot, attempts);
    this.#commitIfDue();
  }

  /**
   * Notes why a saved row cannot go on, and leaves it as it is.
   * @param {string} key
   * @param {string} reason
   */
  hold(key, reason) {
    this.#file.hold(key, reason);
    this.#commitIfDue();
  }

  /**
   * Keeps the failure of a row that has no key of its own to be saved under.
   * @param {string | undefined} key
   * @param {number} position
   * @param {Row} root
   * @param {Row} failure
   */
  refuse(key, position, root, failure) {
    this.#file.refuse(key, position, inputOf(this.#definition, root), this.#textOf(failure));
    this.#commitIfDue();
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

  /** Resolves when everything written so far would survive a kill. Rows in one turn share a commit. */
  committed() {
    return (this.#sharedCommit ??= nextTurn().then(() => {
      this.#sharedCommit = undefined;
      this.#commit();
    }));
  }

  close() {
    clearInterval(this.#timer);
    this.#file.close();
  }

  /** The timer cannot fire while steps keep the thread busy. */
  #commitIfDue() {
    if (performance.now() - this.#committedAt >= BATCH_MS) this.#commit();
  }

  #commit() {
    this.#file.commit();
    this.#committedAt = performance.now();
  }

  /** @param {Row} row */
  #textOf(row) {
    return JSON.stringify(this.#definition.snapshotOf(row));
  }
}

module.exports = { Journal };
