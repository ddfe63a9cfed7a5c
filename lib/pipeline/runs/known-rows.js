'use strict';

const { warn } = require('../../support/host.js');
const { values } = require('../core.js');
const { formatCount } = require('../messages.js');
const { signatureOf } = require('../plan.js');
const { reconcile } = require('../reconcile.js');
const { failOutsideSteps, startRow } = require('../start.js');
const { decide, follow, inputTextOf, load } = require('../take-up.js');

/** @import { Row } from '../row.js' */
/** @import { Input } from '../start.js' */
/** @import { JournalStore } from '../stores/journal.js' */
/** @import { Fresh } from '../take-up.js' */
/** @import { Run } from './run.js' */

/** All that `reconcile` needs to know of a row that passed or was filtered. */
const ENDED = { state: /** @type {const} */ ('ended'), path: [], spent: [] };

/** The rows of a source whose keys the journal has already. */
class KnownRows {
  /** How many were skipped, though their input has changed. */
  #outdated = 0;
  /** @type {Map<number | undefined, boolean>} */
  #areStepsChangedByRun = new Map([[undefined, true]]);
  #rerun;
  #run;
  #journal;

  /**
   * @param {Run} run
   * @param {JournalStore} journal
   */
  constructor(run, journal) {
    this.#run = run;
    this.#journal = journal;
    this.#rerun = Boolean(run.options.rerun);
  }

  /**
   * The text by which inputs are compared.
   * @param {Input} input
   * @returns {string | undefined} nothing if the input is too large to have one
   */
  textOf({ fields }) {
    try {
      return values().canonicalText(fields, this.#run.plan.saving);
    } catch {
      return undefined;
    }
  }

  /**
   * Notes that the run has met the row's key, and tells what was known of it.
   * @param {Row} row
   * @param {Input} input
   */
  claim(row, input) {
    const claim = this.#journal.file.claim(row.key, row.inputText);
    return claim === 'unchanged' && this.#isBeyondCompare(row, input) ? 'passed' : claim;
  }

  /**
   * A row that passed or was filtered.
   * @param {Row} row not yet started
   * @param {Fresh} fresh
   */
  takeEnded(row, { input, source }) {
    const last = this.#journal.file.lastTime(row.key, row.inputText);
    const { action } = reconcile(row.plan.steps, ENDED, {
      call: 'run',
      rerun: this.#rerun,
      isInputChanged: last.isInputChanged !== false || this.#isBeyondCompare(row, input),
      areStepsChanged: this.#areStepsChangedSince(last.run),
    });
    if (action === 'skip') return this.#skip(last.isInputChanged);
    if (last.hasHistory) row = this.#withHistory(row);
    const repeats = row.log.flatMap(({ step }) => (step?.checkpoint ? step.name : []));
    startRow(row, input, source, { repeats, isRetake: true });
    return this.#run.finish(row);
  }

  /**
   * A row that an earlier run left failed or unfinished.
   * @param {Row} afresh not yet started
   * @param {Fresh} fresh
   */
  takeSaved({ key, inputText }, fresh) {
    const run = this.#run;
    const rerun = this.#rerun;
    const saved = this.#journal.file.saved(key);
    const row = run.loadRow(saved);
    if (row.failure) return run.hold(row, row.failure);
    return run.engine.expect(run.reportAgain(row, saved), () => {
      const savedText = inputTextOf(row);
      const decision = decide(row, saved.isFailed ? 'failed' : 'unfinished', {
        call: 'run',
        rerun,
        isInputChanged: inputText !== savedText || this.#isBeyondCompare(row, fresh.input),
        areStepsChanged: this.#areStepsChangedSince(row.log[row.log.length - 1].run),
      });
      if (decision.action === 'skip') return this.#skip(inputText !== savedText);
      if (decision.action === 'hold')
        return run.hold(row, failOutsideSteps(row, new Error(decision.reason), true));
      row.inputText = decision.action === 'restart' ? inputText : savedText;
      follow(row, decision, { ...fresh, isRetake: rerun, refills: rerun });
      return run.finish(row);
    });
  }

  warnOfChanges() {
    if (this.#outdated === 0) return;
    const rows = this.#outdated === 1 ? '1 row' : `${formatCount(this.#outdated)} rows`;
    warn(
      `${this.#run.plan.name} has skipped ${rows} whose input has changed since the journal recorded it. Pass rerun: 'changed' to take such rows again.`,
      'MNEMONICA_CHANGED_INPUT',
    );
  }

  /** @param {boolean | undefined} isInputChanged */
  #skip(isInputChanged) {
    if (isInputChanged) this.#outdated++;
    this.#run.count('skipped');
  }

  /**
   * Whether, under `rerun`, the input has a value that cannot be saved. We cannot tell whether such
   * a value has changed, so it counts as changed.
   * @param {Row} row
   * @param {Input} input
   */
  #isBeyondCompare(row, { fields }) {
    const [unsaved] = this.#rerun ? values().unsavedIn(fields, row.plan.saving) : [];
    if (unsaved)
      this.#journal.warnOfUnsaved(
        row,
        unsaved.field,
        unsaved.fault,
        'so it counts as changed in every run',
      );
    return unsaved !== undefined;
  }

  /** @param {number | undefined} id of an earlier run */
  #areStepsChangedSince(id) {
    let areChanged = this.#areStepsChangedByRun.get(id);
    if (areChanged !== undefined) return areChanged;
    const then = this.#journal.runOf(Number(id)).steps;
    areChanged = signatureOf(then) !== signatureOf(this.#run.plan.outline);
    this.#areStepsChangedByRun.set(id, areChanged);
    return areChanged;
  }

  /**
   * The row with its kept history loaded. If that cannot be read, say because a codec is gone, the
   * row starts without it, and its checkpoints run again.
   * @param {Row} blank
   */
  #withHistory(blank) {
    const { file } = this.#journal;
    const pieces = file.history(blank.key);
    const row = this.#run.rowFor(blank.key);
    row.inputText = blank.inputText;
    try {
      load(row, this.#journal.logOf({ pieces }));
      return row;
    } catch {
      blank.stored = this.#journal.logOf({ pieces: [] });
      blank.stored.forgotten.push('');
      blank.isRewritten = true;
      return blank;
    }
  }
}

module.exports = { KnownRows };
