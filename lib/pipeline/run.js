'use strict';

// One call of `run` or `resume`: which rows go through, and what becomes of each.

const { Cancellation } = require('./cancellation.js');
const { Journal } = require('./journal.js');
const { checkKey, checkSource, refusal, uniqueKey } = require('./options.js');
const { Pool } = require('./pool.js');
const { showProgress } = require('./progress.js');
const { SavedRow } = require('./saved-row.js');
const { Task } = require('./task.js');

/** @import { ResumeOptions, RunOptions } from '../../entries/pipeline.js' */
/** @import { Saved } from '../native/journal.js' */
/** @import { Definition } from './definition.js' */
/** @import { Row } from './row-types.js' */
/** @import { Setting } from './task.js' */

class Run {
  #counts = { passed: 0, failed: 0, skipped: 0 };
  /** @type {Journal | undefined} */
  #journal;
  /** @type {Setting} */
  #setting;
  #pool;
  #definition;
  #options;

  /**
   * @param {Definition} definition
   * @param {RunOptions<any, any, any> & Partial<ResumeOptions<any, any, any>>} options
   */
  constructor(definition, options) {
    this.#definition = definition;
    this.#options = options;
    this.#pool = new Pool(options.concurrency ?? 1);
    this.#setting = {
      env: options.env,
      cancellation: new Cancellation(options.signal),
      onCheckpoint: options.journal ? (task) => this.#checkpoint(task) : undefined,
    };
  }

  /** @param {unknown} source */
  over(source) {
    checkSource(source);
    const { journal, key } = this.#options;
    if (journal && !key) throw refusal('a journal needs the option key, to know each row by');
    if (journal) this.#open(journal, true);
    return this.#drain(source, (input, index) => this.#takeInput(input, index));
  }

  resume() {
    const { name, steps } = this.#definition;
    const { journal, from } = this.#options;
    if (!journal) throw refusal('resume needs the option journal');
    const index = from === undefined ? undefined : this.#definition.indexOf(from);
    if (index === -1) {
      const names = steps.map((step) => step.name).join(', ');
      throw refusal(`from is ${from}, and the steps of ${name} are ${names}`);
    }
    const rows = this.#open(journal, false).allSaved();
    return this.#drain(rows, (saved) => this.#takeSaved(saved, index));
  }

  /**
   * @param {string} path
   * @param {boolean} mayCreate
   */
  #open(path, mayCreate) {
    const options = { mayCreate, onError: this.#pool.stop };
    return (this.#journal = new Journal(path, this.#definition, options));
  }

  /**
   * @param {unknown} source
   * @param {(item: any, index: number) => Promise<void> | void} take
   */
  async #drain(source, take) {
    const { cancellation } = this.#setting;
    const endProgress = this.#options.progress && showProgress(this.#definition.name, this.#counts);
    cancellation.listen(this.#pool.stop);
    try {
      await this.#pool.drain(source, take);
    } finally {
      cancellation.close();
      if (endProgress) endProgress();
      this.#journal?.close();
    }
    return this.#counts;
  }

  /**
   * A row from the source.
   * @param {unknown} input
   * @param {number} index
   */
  #takeInput(input, index) {
    const journal = this.#journal;
    const { types } = this.#definition;
    const { key: keyOf } = this.#options;
    journal?.forgetRefusal(input, index);
    let key;
    try {
      key = keyOf ? checkKey(keyOf(input, index)) : uniqueKey();
    } catch (error) {
      return this.#refuse(undefined, index, types.rootOf(input), error);
    }
    const known = journal?.claim(key);
    if (known === 'passed') return this.#count('skipped');
    const root = types.rootOf(input);
    if (known === 'repeated')
      return this.#refuse(key, index, root, new Error(`an earlier row has the same key, ${key}`));
    const task = new Task(this.#definition, key, root);
    if (task.failure) return this.#refuse(key, index, root, undefined);
    if (journal && known === 'saved') return this.#takeAgain(task, journal.saved(key));
    return this.#finish(task);
  }

  /**
   * A row from the source that an earlier run left failed or unfinished.
   * @param {Task} afresh
   * @param {Saved} record
   */
  #takeAgain(afresh, record) {
    const saved = this.#load(record);
    if (saved instanceof Task) return this.#hold(saved);
    if (!saved.hasPassedCheckpoint && saved.hasOtherInputThan(afresh.row))
      return this.#finish(afresh);
    if (saved.isFailed) return this.#count('skipped');
    // Prefer the input, which still has the omitted fields.
    if (saved.isDisposable) return this.#finish(afresh);
    const task = saved.toTask();
    return task.failure ? this.#hold(task) : this.#finish(task);
  }

  /**
   * A row from the journal.
   * @param {Saved} record
   * @param {number | undefined} from
   */
  async #takeSaved(record, from) {
    const { where, patch } = this.#options;
    const saved = this.#load(record);
    if (saved instanceof Task) return this.#hold(saved);
    const { key, step, failure } = saved;
    if (where && !(await where(failure, { key, step }))) return this.#count('skipped');
    const task = saved.toTask(from);
    if (patch && !task.failure)
      await task.patch((row) => patch(row, failure, { key, step }), this.#setting);
    return task.failure ? this.#hold(task) : this.#finish(task);
  }

  /**
   * One row that cannot be loaded must not block the others, so it gives a failed task.
   * @param {Saved} record
   */
  #load({ key, steps, snapshot }) {
    const definition = this.#definition;
    try {
      return new SavedRow(definition, key, steps, JSON.parse(snapshot));
    } catch (cause) {
      const { types } = definition;
      const error = new Error(`the row in ${this.#options.journal} cannot be loaded: ${cause}`);
      return new Task(definition, key, types.failureOn(types.rootOf({}), error));
    }
  }

  /** @param {Task} task */
  async #finish(task) {
    const { onResult } = this.#options;
    await task.finish(this.#setting);
    // Call it before the row is recorded, so that a kill can repeat the callback but never skip it.
    if (onResult && !task.failure) await task.deliver(onResult);
    const { key, step, failure } = task;
    const journal = this.#journal;
    if (failure) {
      // A failed checkpoint may still have had its side effect, so commit that too.
      if (journal && step?.checkpoint) await journal.saveNow(task);
      else journal?.save(task);
      if (journal && task.isInterrupted) return;
      return this.#fail(failure, key, step?.name);
    }
    journal?.pass(task);
    if (journal && this.#endsAtCheckpoint) await journal.committed();
    this.#count('passed');
  }

  /** Whether nothing runs after a final checkpoint, so that one commit can record the row as passed. */
  get #endsAtCheckpoint() {
    return !this.#options.onResult && this.#definition.steps.at(-1)?.checkpoint;
  }

  /** @param {Task} task */
  #checkpoint(task) {
    if (!task.step && this.#endsAtCheckpoint) return undefined;
    return this.#journal?.saveNow(task);
  }

  /**
   * Fails a row that cannot begin.
   * @param {string | undefined} key
   * @param {number} index
   * @param {Row} root
   * @param {unknown} error
   */
  #refuse(key, index, root, error) {
    const failure = this.#definition.types.failureOn(root, error);
    this.#journal?.refuse(key, index, root, failure);
    return this.#fail(failure, key, undefined);
  }

  /**
   * Fails a saved row that cannot go on. The journal keeps the history that it had.
   * @param {Task} task
   */
  #hold({ key, failure }) {
    this.#journal?.hold(key, String(failure?.message));
    return this.#fail(failure, key, undefined);
  }

  /**
   * @param {any} failure
   * @param {string | undefined} key
   * @param {string | undefined} step
   */
  async #fail(failure, key, step) {
    const { onFailure, maxFailures = Infinity } = this.#options;
    this.#counts.failed++;
    if (!onFailure && !this.#journal) this.#pool.stop(failure);
    else if (this.#counts.failed > maxFailures) {
      const message = `${this.#definition.name} has more failures than maxFailures, ${maxFailures}; the last${step ? `, at ${step}` : ''}: ${failure.message}`;
      this.#pool.stop(new Error(message, { cause: failure }));
    }
    await onFailure?.(failure, { key, step });
    this.#options.onProgress?.({ ...this.#counts });
  }

  /** @param {'passed' | 'skipped'} outcome */
  #count(outcome) {
    this.#counts[outcome]++;
    this.#options.onProgress?.({ ...this.#counts });
  }
}

module.exports = { Run };
