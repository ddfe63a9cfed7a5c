'use strict';

// `resume`: takes the failed and unfinished rows of a journal.

const { failureToChooseBy, placeOf } = require('../instances.js');
const { pathTo } = require('../log.js');
const { wrongArgument } = require('../messages.js');
const { checkOptions } = require('../options.js');
const {
  applyPatch,
  failureAfter,
  failureBeforeResume,
  hasHadEffect,
  isSettled,
} = require('../patch.js');
const { failOutsideSteps } = require('../start.js');
const { decide, follow, indexOfStep, inputTextOf } = require('../take-up.js');
const { removeMissing } = require('./missing.js');
const { Run } = require('./run.js');

/** @import { Saved } from '../../native/journal.js' */
/** @import { Entry } from '../log.js' */
/** @import { Plan } from '../plan.js' */
/** @import { Row } from '../row.js' */
/** @import { JournalStore } from '../stores/journal.js' */

/**
 * @param {Plan} plan
 * @param {unknown} given the options
 */
function resume(plan, given) {
  const options = checkOptions('resume', given);
  if (!options.journal) throw wrongArgument('resume needs the option journal');
  const from = indexOfStep(plan, options.from);
  const run = new Run(plan, options, 'resume');
  const journal = /** @type {JournalStore} */ (run.journal);
  /** @param {Saved} saved */
  const take = (saved) => run.engine.expect(prepare(run, saved, from), (next) => next());
  return run.perform(async () => {
    await run.pool.drain(journal.allSaved(), take);
    if (options.onMissing) await removeMissing(run);
  });
}

/**
 * Resolves to what is to be done with the row.
 * @param {Run} run
 * @param {Saved} saved
 * @param {number | undefined} from
 * @returns {Promise<() => Promise<unknown> | void>}
 */
async function prepare(run, saved, from) {
  const { rerun, final, patch } = run.options;
  const row = run.loadRow(saved);
  const { failure: unloaded } = row;
  if (unloaded) return () => run.hold(row, unloaded);
  await run.reportAgain(row, saved);
  if (from !== undefined && isBackAlready(row, from)) from = undefined;
  const state = saved.isFailed ? 'failed' : 'unfinished';
  const decision = decide(row, state, { call: 'resume', from, final, rerun: Boolean(rerun) });
  const chosenBy = decision.action === 'skip' ? undefined : await choose(run, row, saved);
  if (!chosenBy || decision.action === 'skip') return () => run.count('skipped');
  if (decision.action === 'hold')
    return () => run.hold(row, failOutsideSteps(row, new Error(decision.reason), true));

  row.inputText = inputTextOf(row);
  follow(row, decision, undefined, from);
  /** @type {Parameters<typeof applyPatch>[1]} */
  const ask = (copy, failed) => patch?.(copy, failureToChooseBy(row, failed), placeAt(row, failed));
  const failed = patch && (await applyPatch(row, ask, chosenBy));
  return failed ? () => run.hold(row, failed) : () => run.finish(row);
}

/**
 * The failure for which `where` returns true, if there is one. If a killed resume left the row
 * unfinished, its earlier failure is tried too, so that running the same command again finishes it.
 * @param {Run} run
 * @param {Row} row
 * @param {Saved} saved
 */
async function choose({ options: { where } }, row, { isFailed }) {
  const earlier = isFailed ? undefined : failureBeforeResume(row);
  for (const failed of [earlier, failureAfter(row, row.log.length, isFailed)]) {
    if (failed && (!where || (await where(failureToChooseBy(row, failed), placeAt(row, failed)))))
      return failed;
  }
  return undefined;
}

/**
 * @param {Row} row
 * @param {Entry} failed
 */
function placeAt(row, failed) {
  const step = failed.step?.name ?? failed.details?.nextStep;
  return placeOf(row, failed, { key: row.key, step });
}

/**
 * Whether an interrupted resume has already taken the row back to `from`, and through a checkpoint
 * again. Running the same command again must not repeat that checkpoint once more.
 * @param {Row} row
 * @param {number} from
 */
function isBackAlready(row, from) {
  const path = pathTo(row.tip);
  const index = path.findLastIndex(({ details }) => details?.from === row.plan.steps[from].name);
  if (index < 0 || isSettled(row, path[index])) return false;
  return path.slice(index).some((entry) => hasHadEffect(row, entry));
}

module.exports = { resume };
