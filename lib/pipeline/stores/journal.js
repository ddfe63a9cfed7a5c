'use strict';

// One run's hold on a journal. The addon (crates/journal) manages the file; this side decides what
// to write, and when to commit.

const loadAddon = require('../../native/load-journal.js');
const { lastFailureIn, pathTo } = require('../log.js');
const { nextTurn } = require('../turns.js');
const { LogStore, sharedStateFor, keepOnlyPath } = require('./log-store.js');
const { StoredLog } = require('./stored-log.js');

/** @import { Journal, Saved } from '../../native/journal.js' */
/** @import { Entry } from '../log.js' */
/** @import { Plan } from '../plan.js' */
/** @import { Row } from '../row.js' */
/** @import { Store } from './store.js' */

/** The manual promises a commit within 100 ms. Half of that leaves room for a late timer. */
const BATCH_MS = 50;

/**
 * @typedef {object} Settings
 * @property {'run' | 'resume'} kind
 * @property {boolean} keepsHistory from now on, if it does not already
 * @property {boolean} isSync `rerun` or `onMissing` relies on knowing what the destination may have
 * @property {boolean} hasOnResult a row has passed only when that has returned
 * @property {boolean} hasOnFailure
 * @property {(error: unknown) => void} onError gets the error of a commit that nobody awaits
 */

class JournalStore extends LogStore {
  #batchBegan = performance.now();
  /** @type {Promise<void> | undefined} */
  #sharedCommit;
  /** @type {Map<number, ReturnType<Store['runOf']>>} */
  #runs = new Map();
  #timer;
  #settings;

  /**
   * @param {string} path
   * @param {Plan} plan
   * @param {Settings} settings
   */
  constructor(path, plan, settings) {
    super(sharedStateFor(plan));
    this.path = path;
    this.#settings = settings;
    const steps = JSON.stringify(plan.outline);
    /** @type {Journal} */
    this.file = new (loadAddon().Journal)(path, plan.name, steps, settings.kind);
    this.run = this.file.run;
    if (settings.keepsHistory) this.file.keepHistory();
    this.keepsHistory = this.file.keepsHistory;
    this.#timer = setInterval(() => this.commitQuietly(), BATCH_MS);
    this.#timer.unref?.();
  }

  /** @type {Store['runOf']} */
  runOf(id) {
    let run = this.#runs.get(id);
    if (run) return run;
    const { steps, isFinishedResume } = this.file.runOf(id);
    this.#runs.set(id, (run = { steps: JSON.parse(steps), isFinishedResume }));
    return run;
  }

  /** The failed and unfinished rows, read one at a time. */
  *allSaved() {
    for (let saved = this.file.savedAfter(0); saved; saved = this.file.savedAfter(saved.id))
      yield saved;
  }

  /** @param {Pick<Saved, 'pieces' | 'held'>} saved */
  logOf({ pieces, held }) {
    const stored = StoredLog.ofTexts(pieces, (run) => this.runOf(run).steps);
    stored.isHeld = Boolean(held);
    return stored;
  }

  /** @type {LogStore['appendPiece']} */
  appendPiece(row, piece, replaces) {
    this.file.append(row.root.key, row.id, piece, replaces);
  }

  /** @type {LogStore['forgetChildren']} */
  forgetChildren({ key }, prefix) {
    this.file.forgetChildren(key, prefix);
  }

  /** @type {LogStore['noteProgress']} */
  noteProgress(row) {
    const failure = row.isInterrupted ? undefined : row.failure;
    const input = row.inputText;
    if (!failure)
      return this.file.mark(row.key, {
        isFailed: false,
        step: row.step?.name,
        isReported: true,
        input,
      });
    this.file.mark(row.key, {
      isFailed: true,
      step: failure.step?.name,
      ...this.describe(failure),
      isFinal: failure.details?.isFinal,
      isReported: !this.#settings.hasOnFailure,
      input,
    });
  }

  /**
   * In a sync, also marks the key as unfinished before a checkpoint. Suppose that a price goes from
   * 0 to 999, the run is killed after storing it, and the price goes back to 0. Without the mark
   * the next run would skip the row as unchanged, and the destination would keep 999.
   * @type {LogStore['noteBeginning']}
   */
  noteBeginning(row, step) {
    const hasSaved = super.noteBeginning(row, step);
    if (!this.#settings.isSync) return hasSaved;
    const { root } = row;
    const news = root.plan.lastFilter < root.next ? 'mayBeStored' : 'begun';
    if (root.announced === news) return hasSaved;
    root.announced = news;
    this.file.begin(root.key, news === 'mayBeStored');
    return true;
  }

  /**
   * For a row that `rerun` has restarted, `onResult` may write to the destination, so it is
   * announced as a checkpoint is.
   * @param {Row} row
   */
  beginDelivery(row) {
    const isRetaken = pathTo(row.tip)[0].details?.isRetake;
    return isRetaken && this.noteBeginning(row) ? this.commit() : undefined;
  }

  /**
   * If nothing comes after a last checkpoint, one commit records its row as passed.
   * @type {Store['checkpoint']}
   */
  checkpoint(rows) {
    for (const row of rows) {
      const isOver = row.failure || (row.hasEnded && !row.halt && !this.#settings.hasOnResult);
      if (row.parent || !isOver) this.save(row);
      else {
        this.#record(row);
        row.isRecorded = true;
      }
    }
    return this.commit();
  }

  /**
   * Records what has become of a row from the source. The next periodic commit includes it.
   * @param {Row} row
   */
  record(row) {
    if (!row.isRecorded) this.#record(row);
    this.#endBatchIfDue();
  }

  /** @param {Row} row */
  #record(row) {
    if (row.hasEnded && !row.halt) return this.#end(row);
    const { failure } = row;
    if (failure && !row.isInterrupted && isHidingCause(row, failure)) {
      // Keep the earlier failure on record, since that is still the one that the user must fix.
      row.log.pop();
      this.write(row);
      return this.file.hold(row.key, this.describe(failure).message, true);
    }
    // A failure may have been saved as an attempt already, with the row as unfinished.
    if (this.write(row) || failure) this.noteProgress(row);
  }

  /** @param {Row} row one that has passed, or was filtered */
  #end(row) {
    if (this.keepsHistory) {
      keepOnlyPath(row);
      this.write(row);
      // It has turned out too large to keep.
      if (row.failure) return this.noteProgress(row);
    }
    this.file.end(row.key, row.inputText, row.isFiltered ? row.tip.step?.name : undefined);
  }

  /**
   * Notes why a saved row cannot go on, and leaves it as it is.
   * @param {string} key
   * @param {string} reason
   */
  hold(key, reason) {
    this.file.hold(key, reason, false);
    this.#endBatchIfDue();
  }

  /**
   * Keeps the failure of a row that has no key of its own to be saved under.
   * @param {Row} row
   * @param {string | undefined} key
   * @param {number} position
   */
  refuse(row, key, position) {
    const piece = this.textOf(row);
    const { name, message } = this.describe(/** @type {Entry} */ (row.failure));
    this.file.refuse(key, position, piece, name, message);
    this.#endBatchIfDue();
  }

  /** The checkpoints of one turn of the event loop share a commit. */
  commit() {
    return (this.#sharedCommit ??= nextTurn().then(() => {
      this.#sharedCommit = undefined;
      this.file.commit();
    }));
  }

  commitQuietly() {
    try {
      this.#endBatch();
    } catch (error) {
      this.#settings.onError(error);
    }
  }

  /** @param {Parameters<Journal['close']>[0]} ending */
  close(ending) {
    clearInterval(this.#timer);
    this.file.close(ending);
  }

  /** The timer cannot fire while steps keep the thread busy. */
  #endBatchIfDue() {
    if (performance.now() - this.#batchBegan >= BATCH_MS) this.#endBatch();
  }

  #endBatch() {
    this.file.commit();
    this.#batchBegan = performance.now();
  }
}

/**
 * Whether this failure would hide an earlier one: the row has read a missing value before it got
 * past the step at which it failed in an earlier run.
 * @param {Row} row
 * @param {Entry} failure
 */
function isHidingCause({ log, tip, scope }, failure) {
  if (!failure.details?.isOfGap) return false;
  const earlier = lastFailureIn(log.slice(0, -1));
  if (!earlier?.step || earlier.details?.isOfGap || earlier.run === scope.store.run) return false;
  return !pathTo(tip).some(
    ({ step, outcome }) => outcome === 'set' && step?.name === earlier.step?.name,
  );
}

module.exports = { JournalStore };
