'use strict';

/** @import { Fields } from '../fields.js' */
/** @import { Entry } from '../log.js' */
/** @import { StepOutline, Step } from '../plan.js' */
/** @import { Row } from '../row.js' */

/**
 * What the engine asks of a store. This one, which serves `one` and a run without a journal, keeps
 * nothing: a row's log lives as long as the row.
 */
class Store {
  /** The id of this run, which each new entry gets. */
  run = 1;
  keepsRows = false;
  /** Whether it also keeps the logs of rows that have passed. */
  keepsHistory = false;
  /** Set if the run is only a trial, which runs no hooks. */
  isDry = false;
  /** Set if somebody else may take a row over, so that `confirm` must come before each call. */
  mayLoseRow = false;

  /**
   * @param {number} _id
   * @returns {{ steps: StepOutline[], isFinishedResume: boolean }}
   */
  runOf(_id) {
    return { steps: [], isFinishedResume: false };
  }

  /**
   * The engine starts to work on this row or child.
   * @param {Row} _row
   */
  enter(_row) {}

  /** @param {Row} _row */
  leave(_row) {}

  /**
   * Gives a failed entry its `packedError` now, while its secrets are known.
   * @param {Row} _row
   * @param {Entry} _entry
   * @param {() => Fields} [_assigned] what the failed attempt has set
   */
  packFailure(_row, _entry, _assigned) {}

  /**
   * A failure is about to quote this row, which has left the engine, so its secrets are needed
   * again.
   * @param {Row} _row
   */
  noteSecretsOf(_row) {}

  /**
   * @param {Row} _row
   * @param {Step} _step
   */
  allowsCheckpoint(_row, _step) {
    return true;
  }

  /**
   * A checkpoint is about to be called for these rows.
   * @param {Row[]} _rows
   * @param {Step} _step
   * @returns {Promise<unknown> | void}
   */
  begin(_rows, _step) {}

  /**
   * Rejects if the row is no longer ours.
   * @returns {Promise<unknown> | void}
   */
  confirm() {}

  /**
   * These rows have passed or failed a checkpoint. Resolves when that would survive a kill.
   * @param {Row[]} _rows
   * @returns {Promise<unknown> | void}
   */
  checkpoint(_rows) {}

  /**
   * A child has gone as far as it can.
   * @param {Row} _child
   */
  settleChild(_child) {}
}

/**
 * What a child's id adds to its parent's, such as `Lines/3/`. It ends in a slash, so that a child's
 * id is a prefix of exactly its descendants' ids.
 * @param {string} step
 * @param {string} key
 */
function childIdOf(step, key) {
  return `${step}/${key.replace(/[%/]/g, encodeURIComponent)}/`;
}

module.exports = { Store, childIdOf };
