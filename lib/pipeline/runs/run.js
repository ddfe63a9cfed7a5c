'use strict';

// What `run` and `resume` have in common: the engine, the counts, the callbacks and the journal.

const { Cancellation } = require('../cancellation.js');
const { Engine } = require('../engine.js');
const { isOfMissingValue } = require('../gaps.js');
const { failureAt, placeOf, resultOf } = require('../instances.js');
const { lastFailureIn } = require('../log.js');
const { Row } = require('../row.js');
const { failOutsideSteps, refuse } = require('../start.js');
const { isThenable } = require('../steps/invocation.js');
const { JournalStore } = require('../stores/journal.js');
const { Store } = require('../stores/store.js');
const { load } = require('../take-up.js');
const { Pool } = require('./pool.js');
const { showProgress } = require('./progress.js');
const { watchForExit } = require('./stalls.js');

/** @import { ResumeOptions, RunOptions } from '../../../entries/pipeline.js' */
/** @import { Saved } from '../../native/journal.js' */
/** @import { Entry } from '../log.js' */
/** @import { Plan } from '../plan.js' */
/** @import { Scope } from '../row.js' */

/** @typedef {RunOptions<any, any, any> & Partial<ResumeOptions<any, any, any>>} Options */

class Run {
  /** @type {JournalStore | undefined} */
  journal;
  /** @type {{ passed: number, failed: number, skipped: number, filtered?: number }} */
  #counts = { passed: 0, failed: 0, skipped: 0 };
  /** @type {Error | undefined} */
  #tooManyFailures;
  /** @type {Scope} */
  #scope;

  /**
   * @param {Plan} plan
   * @param {Options} options
   * @param {'run' | 'resume'} kind
   */
  constructor(plan, options, kind) {
    const { env, signal, journal, concurrency = 1, rerun, final } = options;
    this.plan = plan;
    this.options = options;
    this.engine = new Engine(plan, concurrency);
    this.pool = new Pool(this.engine);
    if (plan.lastFilter >= 0) this.#counts.filtered = 0;
    if (journal) {
      const [hasOnResult, hasOnFailure] = [Boolean(options.onResult), Boolean(options.onFailure)];
      const isSync = Boolean(rerun || options.onMissing);
      const keepsHistory = options.keep === 'history';
      const settings = {
        kind,
        keepsHistory,
        isSync,
        hasOnResult,
        hasOnFailure,
        onError: this.pool.stop,
      };
      this.journal = new JournalStore(journal, plan, settings);
    }
    const store = this.journal ?? new Store();
    this.#scope = {
      env,
      store,
      cancellation: new Cancellation(signal),
      rerun: Boolean(rerun),
      final,
    };
  }

  /** @param {string} key */
  rowFor(key) {
    return new Row(this.plan, this.#scope, key);
  }

  /**
   * Does `work`, and then ends the run. Resolves to its counts.
   * @param {() => Promise<unknown>} work
   */
  async perform(work) {
    const { plan, engine, journal } = this;
    const { cancellation } = this.#scope;
    const endProgress = this.options.progress && showProgress(plan, this.#counts);
    const stopWatching = watchForExit({
      name: plan.name,
      engine,
      commit: () => journal?.commitQuietly(),
    });
    cancellation.listen(this.pool.stop);
    /** @type {Parameters<JournalStore['close']>[0]} */
    let ending = 'complete';
    try {
      await work();
    } catch (cause) {
      const isAborted = this.options.signal?.aborted && cause === this.options.signal.reason;
      ending = isAborted ? 'aborted' : cause === this.#tooManyFailures ? 'maxFailures' : 'error';
      throw cause;
    } finally {
      cancellation.close();
      stopWatching();
      if (endProgress) endProgress();
      journal?.close(ending);
    }
    return this.#counts;
  }

  /**
   * Takes a row through its remaining steps, and records what becomes of it.
   * @param {Row} row
   * @returns {Promise<void> | undefined}
   */
  finish(row) {
    const waiting = this.engine.finish(row);
    return waiting ? waiting.then(() => this.#conclude(row)) : this.#conclude(row);
  }

  /** @param {Row} row */
  #conclude(row) {
    const isForOnResult = this.options.onResult && row.hasEnded && !row.isFiltered && !row.halt;
    // `onResult` runs before the row is recorded, so a kill can repeat the call but never skip it.
    const delivering = isForOnResult && this.#deliver(row);
    return delivering ? delivering.then(() => this.#record(row)) : this.#record(row);
  }

  /**
   * @param {Row} row
   * @returns {Promise<void> | undefined}
   */
  #record(row) {
    const { journal } = this;
    if (row.halt) this.pool.stop(row.halt.cause);
    journal?.record(row);
    const { failure, key } = row;
    if (!failure && !row.halt) this.count(row.isFiltered ? 'filtered' : 'passed');
    if (!failure || (journal && row.isInterrupted)) return undefined;
    const failing = this.fail(row, failure, key);
    return journal && this.options.onFailure
      ? failing.then(() => journal.file.reported(key))
      : failing;
  }

  /**
   * @param {Row} row
   * @returns {Promise<undefined> | undefined}
   */
  #deliver(row) {
    const call = () => this.options.onResult?.(resultOf(row), { key: row.key });
    row.missedValue = undefined;
    try {
      const beginning = this.options.rerun && this.journal?.beginDelivery(row);
      const result = beginning ? beginning.then(call) : call();
      if (!isThenable(result)) return endDelivery(row);
      return Promise.resolve(result).then(
        () => endDelivery(row),
        (cause) => endDelivery(row, { cause }),
      );
    } catch (cause) {
      return endDelivery(row, { cause });
    }
  }

  /**
   * Loads a row from the journal. One that cannot be loaded must not block the others, so it comes
   * back as a failed row.
   * @param {Saved} saved
   */
  loadRow(saved) {
    const journal = /** @type {JournalStore} */ (this.journal);
    try {
      const row = this.rowFor(saved.key);
      load(row, journal.logOf(saved));
      return row;
    } catch (cause) {
      const row = this.rowFor(saved.key);
      refuse(row, {}, new Error(`the row in ${journal.path} cannot be loaded: ${cause}`));
      return row;
    }
  }

  /**
   * Calls `onFailure` for a saved row, if the earlier run was killed before it could.
   * @param {Row} row
   * @param {Saved} saved
   */
  async reportAgain(row, { isFailed, isReported }) {
    const failed = isFailed && !isReported && lastFailureIn(row.log);
    if (!failed || !this.options.onFailure) return;
    await this.#report(row, failed, row.key, failed.step?.name);
    this.journal?.file.reported(row.key);
  }

  /**
   * Fails a saved row that cannot go on. The journal keeps the log that it had.
   * @param {Row} row
   * @param {Entry} failed
   */
  hold(row, failed) {
    this.journal?.hold(row.key, this.journal.describe(failed).message);
    return this.fail(row, failed, row.key);
  }

  /**
   * @param {Row} row
   * @param {Entry} failed
   * @param {string | undefined} key
   */
  async fail(row, failed, key) {
    const { onFailure, maxFailures = Infinity } = this.options;
    const step = failed.step?.name;
    this.#counts.failed++;
    if (!onFailure && !this.journal) this.pool.stop(failureAt(row, failed));
    else if (this.#counts.failed > maxFailures && !this.#tooManyFailures) {
      const cause = failureAt(row, failed);
      const message = `${this.plan.name} has more failures than maxFailures, ${maxFailures}; the last${step ? `, at ${step}` : ''}: ${cause.message}`;
      this.pool.stop((this.#tooManyFailures = new Error(message, { cause })));
    }
    if (onFailure) await this.#report(row, failed, key, step);
    this.options.onProgress?.({ ...this.#counts });
  }

  /** @type {(row: Row, failed: Entry, key: string | undefined, step: string | undefined) => unknown} */
  #report(row, failed, key, step) {
    return this.options.onFailure?.(failureAt(row, failed), placeOf(row, failed, { key, step }));
  }

  /** @param {'passed' | 'skipped' | 'filtered'} outcome */
  count(outcome) {
    this.#counts[outcome] = (this.#counts[outcome] ?? 0) + 1;
    this.options.onProgress?.({ ...this.#counts });
  }
}

/**
 * If `onResult` has read a value that was not saved, the row fails, as it would in a step.
 * @param {Row} row
 * @param {{ cause: any }} [thrown] by `onResult`
 * @returns {undefined}
 */
function endDelivery(row, thrown) {
  const missed = row.missedValue ?? (isOfMissingValue(thrown?.cause) ? thrown?.cause : undefined);
  if (missed) failOutsideSteps(row, missed, true);
  else row.halt = thrown;
}

module.exports = { Run };
