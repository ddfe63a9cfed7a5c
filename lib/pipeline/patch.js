'use strict';

// The option `patch`, and the failure that it and `where` get.
//
// A resume that was cut short is run again, and meets rows that it has patched already. Such a row
// must not be corrected twice, as `price * 100` would be, but it does need its omitted values
// again. So `patch` gets the row and the failure as they were the first time, and its result is
// compared with the earlier one.

const { Attempt } = require('./attempt.js');
const { values } = require('./core.js');
const { hasSame, pickFields } = require('./fields.js');
const { Entry, endsStep, lastFailureIn, pathTo } = require('./log.js');
const { Invocation } = require('./steps/invocation.js');

/** @import { Changes, Fields } from './fields.js' */
/** @import { Row } from './row.js' */

/** @typedef {(row: Fields, failed: Entry) => unknown} Patch */

/**
 * The failure that the row had when the first `length` entries were its log. An unfinished row gets
 * one too, so that `where` and `patch` can treat both alike.
 * @param {Row} row
 * @param {number} length
 * @param {boolean} [isFailed] if not given, the log tells
 */
function failureAfter({ log, scope }, length, isFailed) {
  const entries = log.slice(0, length);
  const failure = lastFailureIn(entries);
  const last = entries.findLast(({ outcome }) => outcome !== 'rewound') ?? entries[0];
  if (failure && (isFailed ?? last === failure)) return failure;
  const tip = last.outcome === 'failed' ? last.parent : last;
  const unfinished = new Entry('failed', undefined, tip, last.at);
  unfinished.run = last.run || scope.store.run;
  const next = tip ? pathTo(tip).filter(endsStep).length : 0;
  const nextStep = scope.store.runOf(unfinished.run).steps[next]?.name;
  unfinished.details = { thrown: new Error('the row was left unfinished'), nextStep };
  return unfinished;
}

/**
 * The failure that an unfinished row had before a resume took it up and was cut short.
 * @param {Row} row
 */
function failureBeforeResume({ log, scope }) {
  for (let index = log.length - 1; index > 0; index--) {
    const [before, entry] = [log[index - 1], log[index]];
    if (entry.outcome === 'input' || scope.store.runOf(entry.run).isFinishedResume) break;
    if (before.outcome === 'failed' && before.run !== entry.run) return before;
  }
  return undefined;
}

/**
 * Runs `patch` as one more step, which the history keeps if it changed a field.
 * @param {Row} row
 * @param {Patch} patch
 * @param {Entry} failed
 * @returns {Promise<Entry | undefined>} its failure, which is not in the log
 */
async function applyPatch(row, patch, failed) {
  const { tip } = row;
  const unsettled = pathTo(tip).filter((it) => it.outcome === 'patched' && !isSettled(row, it));
  for (const earlier of unsettled.reverse()) {
    const then = failureAfter(row, row.log.indexOf(earlier));
    row.moveTo(/** @type {Entry} */ (earlier.parent));
    const { attempt, changes } = await call(row, patch, then);
    if (changes && overlaps(changes, earlier)) return repeat(attempt, changes, earlier, tip);
    // It changes other fields, so it is a different patch, meant for the row as it is now.
    row.moveTo(tip);
  }
  const { attempt, changes } = await call(row, patch, failed);
  if (changes && namesIn(changes).length > 0) attempt.record(changes, 'patched');
  return attempt.failure;
}

/**
 * Whether the row has failed, since this entry, in a resume that ran to its end.
 * @param {Row} row
 * @param {Entry} entry
 */
function isSettled({ log, scope }, entry) {
  const later = log.slice(log.indexOf(entry));
  return later.some(
    ({ outcome, run }) => outcome === 'failed' && scope.store.runOf(run).isFinishedResume,
  );
}

/**
 * @param {Row} row
 * @param {Patch} patch
 * @param {Entry} failed
 */
async function call(row, patch, failed) {
  const step = row.plan.patchStep((/** @type {Fields} */ copy) => patch(copy, failed));
  const attempt = new Attempt(row, step, 1);
  if (!attempt.isOpen) return { attempt };
  let hasReturned = false;
  try {
    const result = await new Invocation(step, [row], 1).start(attempt.copy);
    hasReturned = true;
    if (row.missedValue) throw row.missedValue;
    const { fields, removed } = attempt.changesBy(result);
    const isChanged = (/** @type {PropertyKey} */ name) =>
      !hasSame(row.fields, name, fields[name]) || row.shadows?.get(name)?.hasChanged();
    return {
      attempt,
      changes: { fields: pickFields(fields, Reflect.ownKeys(fields).filter(isChanged)), removed },
    };
  } catch (thrown) {
    attempt.fail(thrown);
    if (!hasReturned) withholdMessage(attempt);
    return { attempt };
  }
}

/**
 * Hides the message of an error that `patch` threw. A patch handles omitted values, and until it
 * has put one in the row we do not know what to blank.
 * @param {Attempt} attempt
 */
function withholdMessage({ row, failure }) {
  const { details } = failure ?? {};
  const { describeError, packError } = values();
  if (!details?.packedError || details.isOfGap || !row.plan.saving.omit?.length) return;
  const { name, message } = describeError(details.packedError);
  if (message.includes('[omitted]')) return;
  details.packedError = packError(Object.assign(new Error('patch threw: [omitted]'), { name }));
}

/** @param {Partial<Changes>} changes */
function namesIn({ fields = {}, removed = [] }) {
  return [...Reflect.ownKeys(fields), ...removed].map(String);
}

/**
 * Whether these changes repeat the patch `earlier`. Two patches that only supply the same missing
 * value, and otherwise change different fields, are not the same.
 * @param {Changes} changes
 * @param {Entry} earlier
 */
function overlaps(changes, earlier) {
  const [now, then] = [namesIn(changes), namesIn(earlier)];
  const shared = now.filter((name) => then.includes(name));
  if (shared.length === now.length) return shared.length > 0;
  return shared.some((name) => !values().hasGaps(earlier.fields?.[name]));
}

/**
 * @param {Attempt} attempt on the row as it was before `earlier`
 * @param {Changes} changes
 * @param {Entry} earlier
 * @param {Entry} tip where the row had got to
 */
function repeat(attempt, changes, earlier, tip) {
  const { row } = attempt;
  const path = pathTo(tip);
  const effect = path.slice(path.indexOf(earlier)).find((entry) => hasHadEffect(row, entry));
  if (!effect) {
    attempt.record(changes, 'patched');
    return attempt.failure;
  }
  // A checkpoint has acted on the earlier values, so keep those, and only fill in the gaps.
  const fields = { ...earlier.recordedFields };
  const then = namesIn(earlier);
  const added = namesIn(changes).filter((name) => !then.includes(name));
  if (added.length > 0) {
    const message = `a resume that was cut short has patched ${then.join(', ')}, and the row has got to ${effect.step?.name} since; finish it with that patch or with none, before one that also sets ${added.join(', ')}`;
    attempt.fail(new Error(message));
  }
  for (const name of attempt.failure ? [] : Reflect.ownKeys(changes.fields)) {
    if (!values().hasGaps(fields[String(name)])) continue;
    fields[name] = changes.fields[name];
    if (typeof name === 'symbol') delete fields[String(name)];
  }
  earlier.setChanges({ fields, removed: earlier.removed });
  for (const entry of path.slice(path.indexOf(earlier))) entry.instance = undefined;
  row.moveTo(tip);
  return attempt.failure;
}

/**
 * @param {Row} row
 * @param {Entry} entry
 */
function hasHadEffect({ plan }, { outcome, step }) {
  if (outcome !== 'set' && outcome !== 'split') return false;
  return step?.checkpoint || plan.steps.some((it) => it.hasEffects && it.name === step?.name);
}

module.exports = { applyPatch, failureAfter, failureBeforeResume, hasHadEffect, isSettled };
