'use strict';

const { warn } = require('../../support/host.js');
const { values } = require('../core.js');
const { lastPassOf, pathTo } = require('../log.js');
const { failOutsideSteps } = require('../start.js');
const { pieceOf } = require('./pieces.js');
const { KnownSecrets } = require('./secrets.js');
const { jsonWithinLimit, shrink } = require('./size.js');
const { Store, childIdOf } = require('./store.js');

/** @import { Fields } from '../fields.js' */
/** @import { Entry } from '../log.js' */
/** @import { Plan, Step } from '../plan.js' */
/** @import { Row } from '../row.js' */

/**
 * The state that all stores of one run, or of one BullMQ worker, share.
 * @typedef {{ secrets: KnownSecrets | undefined, hasWarned: boolean }} SharedState
 */

/**
 * @param {Plan} plan
 * @returns {SharedState}
 */
function sharedStateFor({ saving }) {
  return { secrets: saving.omit?.length ? new KnownSecrets(saving) : undefined, hasWarned: false };
}

/**
 * A store that keeps rows. It turns their logs into pieces, and a subclass puts those somewhere.
 * @abstract
 */
class LogStore extends Store {
  keepsRows = true;
  #shared;

  /** @param {SharedState} shared */
  constructor(shared) {
    super();
    this.#shared = shared;
  }

  /**
   * Adds a piece to the log of a row or of a child.
   * @param {Row} _row
   * @param {string} _piece
   * @param {boolean} _replaces its earlier pieces
   */
  appendPiece(_row, _piece, _replaces) {}

  /**
   * @param {Row} _root
   * @param {string} _prefix of the ids of the children to forget
   */
  forgetChildren(_root, _prefix) {}

  /**
   * The log of a row from the source has grown.
   * @param {Row} _root
   */
  noteProgress(_root) {}

  /**
   * Resolves when all that was written would survive a kill.
   * @returns {Promise<unknown> | void}
   */
  commit() {}

  /** @type {Store['enter']} */
  enter(row) {
    this.#shared.secrets?.enter(row);
  }

  /** @type {Store['leave']} */
  leave(row) {
    this.#shared.secrets?.leave(row);
  }

  /** @type {Store['noteSecretsOf']} */
  noteSecretsOf(row) {
    this.#shared.secrets?.recall(row);
  }

  /** @type {Store['packFailure']} */
  packFailure(row, { details = {} }, assigned) {
    const { secrets } = this.#shared;
    /** @param {import('../../values/index.js').Secrets} [known] */
    const pack = (known) => values().packError(details.thrown, row.plan.saving, known);
    const records = () => [...this.recordsBeside(row), ...(assigned ? [assigned()] : [])];
    details.packedError = secrets ? secrets.with(row, records(), pack) : pack();
  }

  /**
   * Records outside the row's log that may also have its secrets, such as a job's data.
   * @param {Row} _row
   * @returns {Fields[]}
   */
  recordsBeside(_row) {
    return [];
  }

  /**
   * The name and message of a failure as they may be stored. Every stored text comes from here.
   * @param {Entry} failed
   */
  describe({ details }) {
    return values().describeError(details?.packedError);
  }

  /** @type {Store['begin']} */
  begin(rows, step) {
    const noted = rows.filter((row) => this.noteBeginning(row, step));
    return noted.length > 0 ? this.commit() : undefined;
  }

  /**
   * Before a checkpoint is called, saves what the next run must know if this one is killed during
   * the call. Returns whether it saved anything.
   * @param {Row} row
   * @param {Step} [step]
   */
  noteBeginning(row, step) {
    // This call may overwrite the destination, so the last call's result cannot be reused.
    const isVoiding = step && this.keepsHistory && lastPassOf(row.log, step.name);
    if (isVoiding) row.append(row.draft('begun', step));
    const outdated = isVoiding ? row : outdatedAmong(row);
    if (outdated) this.save(outdated);
    return outdated !== undefined;
  }

  /** @type {Store['checkpoint']} */
  checkpoint(rows) {
    for (const row of rows) this.save(row);
    return this.commit();
  }

  /**
   * A child that has passed no checkpoint can simply run again, so it is saved only for its failure.
   * @type {Store['settleChild']}
   */
  settleChild(child) {
    if (child.hasEnded && this.keepsHistory) keepOnlyPath(child);
    else if (!child.failure && child.storedCount === 0) return;
    this.save(child);
  }

  /**
   * Gives the store the new entries of a row. A child's ancestors come first.
   * @param {Row} row
   */
  save(row) {
    if (row.parent) this.save(row.parent);
    if (this.write(row) && !row.parent) this.noteProgress(row);
  }

  /**
   * Gives whether there was anything to write.
   * @param {Row} row
   */
  write(row) {
    for (const id of row.stored?.forgotten.splice(0) ?? [])
      this.forgetChildren(row.root, row.id + id);
    if (row.storedCount === row.log.length) return false;
    if (row.stored?.isConverted) {
      row.stored.isConverted = false;
      row.rewrite(row.log);
    }
    this.appendPiece(row, this.textOf(row), row.isRewritten);
    row.storedCount = row.log.length;
    row.isRewritten = false;
    return true;
  }

  /**
   * The row's next piece. If that is too large, the row fails.
   * @param {Row} row
   */
  textOf(row) {
    const pack = () => {
      const { piece, unsaved } = pieceOf(row);
      const lost = unsaved.find(({ isFunction }) => !isFunction);
      if (lost) this.warnOfUnsaved(row, lost.place, lost.fault, 'so a resumed row will lack it');
      return piece;
    };
    const text = jsonWithinLimit(pack);
    if (text !== undefined) return text;
    failOutsideSteps(row, shrink(row));
    return JSON.stringify(pack());
  }

  /**
   * @param {Row} row
   * @param {string} place
   * @param {string} fault
   * @param {string} consequence
   */
  warnOfUnsaved({ plan }, place, fault, consequence) {
    if (this.#shared.hasWarned) return;
    this.#shared.hasWarned = true;
    warn(
      `${plan.name} cannot save ${place}, which ${fault}, ${consequence}. Give the pipeline codecs for such values, or omit them.`,
      'MNEMONICA_UNSAVED_VALUE',
    );
  }
}

/**
 * The row or its nearest ancestor, if it was restarted or taken back and the store does not have
 * that yet. After a kill, the next run would trust the outdated log.
 * @param {Row | undefined} row
 * @returns {Row | undefined}
 */
function outdatedAmong(row) {
  if (!row) return undefined;
  const unsaved = row.stored ? row.log.slice(row.storedCount) : [];
  const isOutdated = unsaved.some(({ outcome }) => outcome === 'input' || outcome === 'rewound');
  return isOutdated ? row : outdatedAmong(row.parent);
}

/**
 * Cuts the log of a row that has ended down to the steps that made it. Its failures, its earlier
 * branches and the children that it no longer has are dropped, so that a nightly sync does not make
 * the journal grow.
 * @param {Row} row
 */
function keepOnlyPath(row) {
  // The usual row has nothing to drop: an entry that fails or branches always has details.
  if (!row.stored && row.log.every(({ details }) => !details)) return;
  const path = pathTo(row.tip).filter(
    ({ outcome }) => outcome !== 'begun' && outcome !== 'rewound',
  );
  const ids = new Set();
  const isVoid = isNewlyFiltered(row);
  let isChanged = path.length < row.log.length;
  for (const [index, entry] of path.entries()) {
    const { step, details } = entry;
    entry.parent = path[index - 1];
    if (details?.isRetake) entry.details = { inputText: details.inputText, props: details.props };
    if (isVoid && step) entry.step = { name: step.name, version: step.version };
    if (isVoid || !step || !details?.keys) {
      if (details?.keys) entry.details = undefined;
      continue;
    }
    for (const key of details.keys) ids.add(childIdOf(step.name, key));
    isChanged ||= details.inputs !== undefined;
    entry.details = { keys: details.keys };
  }
  row.stored?.forgetChildren((id) => !ids.has(id));
  if (isChanged) row.rewrite(path);
}

/**
 * Whether the row passed before and is filtered now. `onMissing` will undo what its checkpoints
 * did, so their results must not be reused.
 * @param {Row} row
 */
function isNewlyFiltered({ parent, isFiltered, log }) {
  /** @param {Entry['outcome']} wanted */
  const count = (wanted) => log.filter(({ outcome }) => outcome === wanted).length;
  return !parent && isFiltered && count('input') > 1 && count('filtered') === 1;
}

module.exports = { LogStore, sharedStateFor, keepOnlyPath };
