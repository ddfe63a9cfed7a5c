'use strict';

// Takes up a row that a store has: loads its log, asks `reconcile` what to do, and does that.

const { values } = require('./core.js');
const { lastFailureIn, pathTo, spentCheckpoints } = require('./log.js');
const { wrongArgument } = require('./messages.js');
const { reconcile } = require('./reconcile.js');
const { startRow } = require('./start.js');
const { readPieces } = require('./stores/pieces.js');

/** @import { Entry } from './log.js' */
/** @import { StepOutline, Plan } from './plan.js' */
/** @import { Decision, KnownRow, Request, Spent } from './reconcile.js' */
/** @import { Row } from './row.js' */
/** @import { Input } from './start.js' */
/** @import { StoredLog } from './stores/stored-log.js' */

/**
 * Loads the row's log from its store, and moves the row to the end of it. Throws if the log cannot
 * be read, say because a codec is gone.
 * @param {Row} row
 * @param {StoredLog} stored
 */
function load(row, stored) {
  readPieces(row, stored.pieces);
  row.stored = stored;
  const last = row.log[row.log.length - 1];
  row.moveTo(last.outcome === 'failed' ? /** @type {Entry} */ (last.parent) : last);
}

/**
 * @param {Row} row one that was loaded
 * @param {KnownRow<Entry>['state'] | undefined} state if not given, the last entry tells
 * @param {Request} request
 * @returns {Decision<Entry>}
 */
function decide(row, state, request) {
  const { log, plan, stored } = row;
  state ??= log[log.length - 1].outcome === 'failed' ? 'failed' : 'unfinished';
  const path = pathTo(row.tip);
  /** @type {Spent<Entry>[]} */
  const spent = [];
  for (const [name, pass] of spentCheckpoints(log))
    spent.push({ name, path: pathTo(pass), knownSteps: stepsKnownTo(row, pass.run) });
  for (const [name, run] of stored?.stepsWithSpentChildren() ?? [])
    spent.push({ name, knownSteps: stepsKnownTo(row, run) });

  const failure = state === 'failed' ? lastFailureIn(log)?.details : undefined;
  const wasStoppedByGap = row.hasGaps && (failure?.isOfGap || stored?.isHeld);
  const lacksData = Boolean(wasStoppedByGap || (row.hasGaps && hasUnsavedData(row, path)));
  return reconcile(
    plan.steps,
    { state, path, spent, isFinal: failure?.isFinal, lacksData },
    request,
  );
}

/**
 * The names of the steps that the row's pipeline had in an earlier run.
 * @param {Row} row
 * @param {number} run
 */
function stepsKnownTo(row, run) {
  return outlineFor(row, run).map(({ name }) => name);
}

/**
 * @param {Row} row
 * @param {number} run
 * @returns {StepOutline[]}
 */
function outlineFor({ parent, scope }, run) {
  if (!parent) return scope.store.runOf(run).steps;
  return outlineFor(parent, run).find(({ name }) => name === parent.step.name)?.steps ?? [];
}

/**
 * @param {Row} row
 * @param {Entry[]} path
 */
function hasUnsavedData(row, path) {
  const unsaved = path.flatMap(({ fields = {} }) => values().unsavedIn(fields, row.plan.saving));
  return unsaved.some(({ isFunction }) => !isFunction);
}

/**
 * The canonical text of the input that the row was started with.
 * @param {Row} row
 */
function inputTextOf(row) {
  const [{ details, recordedFields }] = pathTo(row.tip);
  return details?.inputText ?? values().canonicalText(recordedFields, row.plan.saving);
}

/**
 * The row's input as it is now.
 * @typedef {object} Fresh
 * @property {Input} input
 * @property {unknown} source what the input was read from
 * @property {boolean} [isRetake] `rerun` was given
 * @property {boolean} [refills] the input is unchanged, and supplies what its saved copy lacks
 */

/**
 * @param {Row} row
 * @param {Extract<Decision<Entry>, { action: 'restart' | 'continue' }>} decision
 * @param {Fresh} [fresh] needed for a restart
 * @param {number} [from] the index of the step that the caller has asked for
 */
function follow(row, decision, fresh, from) {
  const { repeats } = decision;
  if (decision.action === 'restart') {
    const { input, source, isRetake } = /** @type {Fresh} */ (fresh);
    return startRow(row, input, source, isRetake ? { repeats, isRetake } : undefined);
  }
  if (fresh?.refills && row.hasGaps) {
    const [input] = pathTo(row.tip);
    input.setChanges({ fields: fresh.input.fields });
  }
  row.moveTo(decision.after);
  const isForced = from !== undefined;
  const asked = isForced ? row.plan.steps.slice(from).filter((step) => step.hasEffects) : [];
  const all = [...new Set([...repeats, ...asked.map(({ name }) => name)])];
  if (all.length === 0) return undefined;
  if (isForced) row.stored?.forgetChildren((id) => all.some((name) => id.startsWith(`${name}/`)));
  return row.append(
    row.draft('rewound', undefined, { repeats: all, from: row.plan.steps[from ?? -1]?.name }),
  );
}

/**
 * The index of the step that the option `from` names.
 * @param {Plan} plan
 * @param {string | undefined} from
 */
function indexOfStep({ name, steps }, from) {
  if (from === undefined) return undefined;
  const names = steps.map((step) => step.name);
  if (names.includes(from)) return names.indexOf(from);
  throw wrongArgument(`from is ${from}, and the steps of ${name} are ${names.join(', ')}`);
}

module.exports = { decide, follow, indexOfStep, inputTextOf, load };
