'use strict';

// The first entry of a row's log.

const { takeHooksChanges } = require('./attempt.js');
const { values } = require('./core.js');
const { isOfMissingValue } = require('./gaps.js');
const { fill, instanceAt } = require('./instances.js');
const { readInput, remainsOf } = require('./input.js');

/** @import { Details, Entry } from './log.js' */
/** @import { Row } from './row.js' */

/** @typedef {ReturnType<typeof readInput>} Input */

/**
 * Starts a row, or starts it afresh. A hook of the root's type may fail it.
 * @param {Row} row
 * @param {Input} input
 * @param {unknown} source what the input was read from
 * @param {Details} [details]
 */
function startRow(row, { fields, hasGaps }, source, details) {
  const entry = row.draft('input', undefined, details);
  entry.setChanges({ fields });
  row.hasGaps ||= hasGaps;
  const runsHooks = row.plan.types.root.hasHooks && !row.scope.store.isDry;
  const failure = runsHooks ? runHooks(row, entry, source) : undefined;
  row.append(entry);
  if (failure) failOutsideSteps(row, failure.originalError).instance = failure;
}

/**
 * Gives the failure, if a hook makes one.
 * @param {Row} row
 * @param {Entry} entry
 * @param {unknown} source
 */
function runHooks(row, entry, source) {
  if (row.scope.store.keepsRows) {
    const inputText = values().canonicalText(entry.recordedFields, row.plan.saving);
    entry.details = { ...entry.details, inputText };
  }
  const construction = row.plan.types.root.begin(undefined, [source]);
  const vetoed = construction.announce();
  if (vetoed) return vetoed;
  const instance = construction.blank(entry.at);
  // A `preCreation` hook gets the source as an argument, and may have changed it.
  const { fields } = readInput(source);
  entry.setChanges({ fields });
  fill(row, instance, { fields, removed: undefined });
  const before = { ...instance };
  const failure = construction.confirm(instance);
  if (!failure) takeHooksChanges(entry, instance, before);
  return failure;
}

/**
 * Starts a row on whatever a source gave. If that cannot be a row, it fails at once.
 * @param {Row} row
 * @param {unknown} source
 */
function startOn(row, source) {
  const input = inputOf(row, source);
  if (input) startRow(row, input, source);
}

/**
 * Reads what a source gave. If that cannot be a row, this fails the row and gives nothing.
 * @param {Row} row
 * @param {unknown} source
 */
function inputOf(row, source) {
  try {
    return readInput(source);
  } catch (error) {
    refuse(row, source, error);
    return undefined;
  }
}

/**
 * Fails a row that cannot begin.
 * @param {Row} row
 * @param {unknown} source
 * @param {unknown} error
 */
function refuse(row, source, error) {
  const entry = row.draft('input');
  entry.setChanges({ fields: remainsOf(source) });
  row.append(entry);
  failOutsideSteps(row, error, true);
}

/**
 * Fails a row for something that is no step's fault.
 * @param {Row} row
 * @param {unknown} thrown
 * @param {boolean} [runsHooks] run the `creationError` hooks
 */
function failOutsideSteps(row, thrown, runsHooks = false) {
  const entry = row.draft('failed', undefined, { thrown, isOfGap: isOfMissingValue(thrown) });
  const { run } = row.plan.types;
  if (runsHooks && run.hasHooks)
    entry.instance = run.begin(instanceAt(row, row.tip), []).fail(thrown);
  row.scope.store.packFailure(row, entry);
  row.fail(entry);
  return entry;
}

module.exports = { failOutsideSteps, inputOf, refuse, startOn, startRow };
