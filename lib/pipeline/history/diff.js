'use strict';

// `diff`: takes the kept inputs through today's steps, and compares the outcome with the kept one.

const { Cancellation } = require('../cancellation.js');
const { Engine } = require('../engine.js');
const { mergeFields } = require('../fields.js');
const { endsStep, lastFailureIn, pathTo } = require('../log.js');
const { applyPatch } = require('../patch.js');
const { Pool } = require('../runs/pool.js');
const { showProgress } = require('../runs/progress.js');
const { startRow } = require('../start.js');
const { AT_CHECKPOINT, DryStore } = require('../stores/dry.js');
const { decide, follow } = require('../take-up.js');
const { changedFields } = require('./changed-fields.js');
const { Forecast } = require('./forecast.js');
const { KeptRows } = require('./kept-rows.js');

/** @import { History } from '../../native/journal.js' */
/** @import { Entry } from '../log.js' */
/** @import { Plan } from '../plan.js' */
/** @import { Row } from '../row.js' */
/** @import { Change } from './changed-fields.js' */
/** @import { Verdict } from './forecast.js' */

/**
 * @typedef {object} Options
 * @property {string} journal
 * @property {unknown} [env]
 * @property {number} [sample]
 * @property {(row: object, about: { key: string }) => unknown} [patch]
 * @property {number} [concurrency]
 * @property {(row: { key: string, verdict: Verdict, fields: Change[] }) => unknown} [onChange]
 * @property {AbortSignal} [signal]
 * @property {boolean} [progress]
 * @property {(counts: { done: number, total: number }) => void} [onProgress]
 */

/**
 * @param {Plan} plan
 * @param {Options} options
 */
async function diff(plan, options) {
  const { journal, env, sample = Infinity, patch, concurrency = 1 } = options;
  const { onChange, progress, onProgress } = options;
  const kept = new KeptRows(plan, { file: journal, onlyPassed: false });
  const store = new DryStore();
  const cancellation = new Cancellation(options.signal);
  const scope = { env, store, cancellation, rerun: true };
  const engine = new Engine(plan, concurrency);
  const pool = new Pool(engine);
  const forecast = new Forecast();
  const total = Math.min(kept.count, sample);
  const counts = { compared: 0 };

  /** @param {History} history */
  async function compare(history) {
    const row = kept.load(history, scope);
    const before = row.tip;
    const failed = history.state === 'failed' ? lastFailureIn(row.log) : undefined;
    await engine.expect(rewind(row, history.state, patch), () => engine.finish(row));
    if (row.halt && row.halt.cause !== AT_CHECKPOINT) throw row.halt.cause;
    const fate = store.lacking.has(row) ? 'unknown' : verdictOn(row, history.state, failed);
    const fields = fate ? [] : changedFields(row, before);
    const isSame =
      fields.length === 0 && !row.halt && row.isFiltered === (history.state === 'filtered');
    const verdict = fate ?? (isSame ? 'same' : 'changed');
    forecast.add(row.key, verdict, fields);
    if (onChange && verdict !== 'same') await onChange({ key: row.key, verdict, fields });
    counts.compared++;
    onProgress?.({ done: counts.compared, total });
  }

  const settings = { total, isOnlyIfSlow: progress === undefined };
  const endProgress = progress !== false && showProgress(plan, counts, settings);
  cancellation.listen(pool.stop);
  try {
    await pool.drain(kept.histories(sample), compare);
  } finally {
    cancellation.close();
    if (endProgress) endProgress();
  }
  return forecast.toResult(plan, store.calls);
}

/**
 * Takes the row to where a run with `rerun` would start it.
 * @param {Row} row
 * @param {History['state']} state
 * @param {Options['patch']} patch
 */
async function rewind(row, state, patch) {
  const path = pathTo(row.tip);
  const hasEnded = state === 'passed' || state === 'filtered';
  const isPatched = !hasEnded && path.some(({ outcome }) => outcome === 'patched');
  const decision = isPatched && decide(row, state, { call: 'resume', rerun: true, final: true });
  if (decision && decision.action === 'continue') follow(row, decision);
  else {
    const fields = mergeFields(path[0].recordedFields);
    startRow(row, { fields, hasGaps: row.hasGaps }, fields, { isRetake: true });
  }
  const failed = patch && (await applyPatch(row, (copy) => patch(copy, { key: row.key }), row.tip));
  if (failed) row.fail(failed);
}

/**
 * What would become of the row, unless that depends on its fields.
 * @param {Row} row
 * @param {History['state']} state that it has in the journal
 * @param {Entry | undefined} failed
 * @returns {Verdict | undefined}
 */
function verdictOn(row, state, failed) {
  if (row.failure?.details?.isOfGap) return 'unknown';
  if (!failed) return row.failure ? 'nowFail' : state === 'unfinished' ? 'changed' : undefined;
  const name = failed.step?.name;
  const isGone = !row.plan.steps.some((step) => step.name === name);
  const hasGotPast = pathTo(row.tip).some((entry) => endsStep(entry) && entry.step?.name === name);
  return hasGotPast || row.hasEnded || (isGone && !row.failure) ? 'nowPass' : 'same';
}

module.exports = { diff };
