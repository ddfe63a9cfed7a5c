'use strict';

// `run`: takes each row of a source, unless the journal has a reason to skip it.

const { warn } = require('../../support/host.js');
const { isObjectOfFields } = require('../input.js');
const { describe, wrongArgument } = require('../messages.js');
const { checkKey, checkOptions, checkSource, uniqueKey } = require('../options.js');
const { inputOf, refuse, startRow } = require('../start.js');
const { KnownRows } = require('./known-rows.js');
const { removeMissing } = require('./missing.js');
const { Run } = require('./run.js');
const { discardSource } = require('./source.js');

/** @import { Entry } from '../log.js' */
/** @import { Plan } from '../plan.js' */
/** @import { Row } from '../row.js' */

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
  return run.perform(async () => {
    try {
      await run.pool.drain(source, (item, index) => intake.take(item, index));
    } finally {
      intake.known?.warnOfChanges();
    }
    if (run.options.onMissing) await removeMissing(run);
  });
}

class Intake {
  #hasWarnedOfShape = false;
  #run;

  /** @param {Run} run */
  constructor(run) {
    this.#run = run;
    this.known = run.journal && new KnownRows(run, run.journal);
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
    const { known } = this;
    const row = run.rowFor(key);
    const input = inputOf(row, source);
    row.inputText = input && known?.textOf(input);
    const claim = input && known ? known.claim(row, input) : journal?.file.claim(key);
    if (claim === 'unchanged') return run.count('skipped');
    const hasEnded = claim === 'passed' || claim === 'filtered';
    if (!input && hasEnded && !options.rerun) return run.count('skipped');
    if (input && claim === 'repeated')
      refuse(row, source, new Error(`an earlier row has the same key, ${key}`));
    if (!input || row.failure) return this.#refuse(row, key, source, index);

    if (known && hasEnded) return known.takeEnded(row, { input, source });
    if (known && claim === 'saved') return known.takeSaved(row, { input, source });
    startRow(row, input, source);
    return row.failure ? this.#refuse(row, key, source, index) : run.finish(row);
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
    // With a journal, the run does not stop at a failure. Warn now, not after the whole source.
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

module.exports = { runOver };
