'use strict';

// `run`: takes each row of a source, unless the journal has a reason to skip it.

const { warn } = require('../../support/host.js');
const { values } = require('../core.js');
const { isObjectOfFields } = require('../input.js');
const { describe, wrongArgument } = require('../messages.js');
const { checkKey, checkOptions, checkSource, uniqueKey } = require('../options.js');
const { failOutsideSteps, inputOf, refuse, startRow } = require('../start.js');
const { areStepsChangedSince, decide, follow, inputTextOf } = require('../take-up.js');
const { Run } = require('./run.js');
const { discardSource } = require('./source.js');

/** @import { Entry } from '../log.js' */
/** @import { Plan } from '../plan.js' */
/** @import { Row } from '../row.js' */
/** @import { Input } from '../start.js' */
/** @import { JournalStore } from '../stores/journal.js' */

/**
 * @param {Plan} plan
 * @param {unknown} source
 * @param {unknown} given the options
 */
function runOver(plan, source, given) {
  let run;
  try {
    const options = checkOptions('run', given);
    checkSource(source);
    if (options.journal && !options.key)
      throw wrongArgument('a journal needs the option key, to know each row by');
    run = new Run(plan, options, 'run');
  } catch (error) {
    discardSource(source);
    throw error;
  }
  const intake = new Intake(run);
  return run.perform(() => run.pool.drain(source, (item, index) => intake.take(item, index)));
}

class Intake {
  #hasWarnedOfShape = false;
  #run;

  /** @param {Run} run */
  constructor(run) {
    this.#run = run;
  }

  /**
   * @param {unknown} source one row, as the source gave it
   * @param {number} index
   */
  take(source, index) {
    const run = this.#run;
    const { journal, options } = run;
    let key;
    try {
      key = options.key ? checkKey(options.key(source, index)) : uniqueKey();
    } catch (error) {
      const row = run.rowFor('');
      if (inputOf(row, source)) refuse(row, source, error);
      return this.#refuse(row, undefined, source, index);
    }
    const known = journal?.file.claim(key);
    if (known === 'passed' || known === 'filtered') return run.count('skipped');

    const row = run.rowFor(key);
    const input = inputOf(row, source);
    if (input && known === 'repeated')
      refuse(row, source, new Error(`an earlier row has the same key, ${key}`));
    if (!input || row.failure) return this.#refuse(row, key, source, index);
    const text = journal && textOf(input, run.plan);
    if (journal && known === 'saved') return this.#takeAgain(journal, key, { input, source, text });
    row.inputText = text;
    startRow(row, input, source);
    return row.failure ? this.#refuse(row, key, source, index) : run.finish(row);
  }

  /**
   * A row that an earlier run left failed or unfinished.
   * @param {JournalStore} journal
   * @param {string} key
   * @param {{ input: Input, source: unknown, text: string | undefined }} fresh
   */
  #takeAgain(journal, key, { input, source, text }) {
    const run = this.#run;
    const saved = journal.file.saved(key);
    const row = run.loadRow(saved);
    if (row.failure) return run.hold(row, row.failure);
    return run.engine.expect(run.reportAgain(row, saved), () => {
      const rerun = Boolean(run.options.rerun);
      const savedText = inputTextOf(row);
      const decision = decide(row, saved.isFailed ? 'failed' : 'unfinished', {
        call: 'run',
        rerun,
        isInputChanged: text !== savedText,
        areStepsChanged: areStepsChangedSince(row, row.log[row.log.length - 1].run),
      });
      if (decision.action === 'skip') return run.count('skipped');
      if (decision.action === 'hold')
        return run.hold(row, failOutsideSteps(row, new Error(decision.reason), true));
      row.inputText = decision.action === 'restart' ? text : savedText;
      follow(row, decision, { input, source, isRetake: rerun, refills: rerun });
      return run.finish(row);
    });
  }

  /**
   * Fails a row that cannot begin.
   * @param {Row} row
   * @param {string | undefined} key
   * @param {unknown} source
   * @param {number} index
   */
  #refuse(row, key, source, index) {
    const run = this.#run;
    // With a journal, nothing else would tell of such a mistake before the whole source is read.
    if (run.journal && !this.#hasWarnedOfShape && !isObjectOfFields(source)) {
      this.#hasWarnedOfShape = true;
      warn(
        `${run.plan.name} takes objects of fields, and row ${index + 1} of its source is ${describe(source)}. Each such row fails. Map the source to objects, such as { line }.`,
        'MNEMONICA_NOT_A_ROW',
      );
    }
    run.journal?.refuse(row, key, index);
    return run.fail(row, /** @type {Entry} */ (row.failure), key);
  }
}

/**
 * @param {Input} input
 * @param {Plan} plan
 * @returns {string | undefined} nothing if it is too large to have one
 */
function textOf({ fields }, { saving }) {
  try {
    return values().canonicalText(fields, saving);
  } catch {
    return undefined;
  }
}

module.exports = { runOver };
