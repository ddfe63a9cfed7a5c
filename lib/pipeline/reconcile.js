'use strict';

// Decides what becomes of a row that a store knows already. The pipeline may have changed since, and
// so may the row's input. `__test__/pipeline/reconcile.test.js` has the rules as a table.

const { endsStep, isShown } = require('./log.js');

/** @import { Outcome, StepMark } from './log.js' */

/** @typedef {{ outcome: Outcome, step?: StepMark }} Mark an entry of the row's log */

/**
 * A checkpoint that the row has passed, on any branch of its log.
 * @template {Mark} M
 * @typedef {object} Spent
 * @property {string} name
 * @property {M[]} [path] up to that pass; none for an `each`, whose children passed the checkpoint
 * @property {string[]} knownSteps the names that the pipeline had at the time
 */

/**
 * @template {Mark} M
 * @typedef {object} KnownRow
 * @property {'ended' | 'failed' | 'unfinished'} state a row that passed or was filtered has ended
 * @property {M[]} path from its input to where it stands
 * @property {Spent<M>[]} spent
 * @property {boolean} [isFinal] its failure was thrown with `final`
 * @property {boolean} [lacksData] its saved copy lacks something that the source may have
 */

/**
 * @typedef {object} Request
 * @property {'run' | 'resume' | 'job' | 'child'} call who has met the row
 * @property {boolean} [isInputChanged]
 * @property {boolean} [areStepsChanged] their names or versions, since the row's last time
 * @property {boolean} [rerun]
 * @property {boolean} [final] also take rows that have failed for good
 * @property {number} [from] the index of a step
 */

/**
 * `repeats` has the passed checkpoints that may run again.
 * @template {Mark} M
 * @typedef {{ action: 'skip' }
 *   | { action: 'restart', repeats: string[] }
 *   | { action: 'continue', after: M, repeats: string[] }
 *   | { action: 'hold', reason: string }} Decision
 */

/** @typedef {StepMark & { hasEffects?: boolean }} Step `hasEffects`: it or a child is a checkpoint */

/**
 * @template {Mark} M
 * @param {readonly Step[]} steps
 * @param {KnownRow<M>} row
 * @param {Request} request
 * @returns {Decision<M>}
 */
function reconcile(steps, row, request) {
  const { call, isInputChanged, areStepsChanged, rerun } = request;
  const spent = spentBy(steps, row);
  /** @type {Decision<M>} */
  const restart = { action: 'restart', repeats: spent.map(({ name }) => name) };
  const isDue = rerun && (isInputChanged || areStepsChanged);
  if (row.state === 'ended') return isDue ? restart : { action: 'skip' };

  if (isInputChanged && (rerun || spent.length === 0)) return restart;
  if (isInputChanged && call === 'child') {
    // A child's key is often its index, so the saved results may belong to a different child.
    const reason = `its input has changed since it passed the checkpoint ${spent[0].name}; resume with rerun: 'changed' to run that again`;
    return { action: 'hold', reason };
  }
  if (row.isFinal && !request.final) return { action: 'skip' };

  // With no checkpoint or patch to lose, a restart costs only some work, and the input supplies the
  // values that were not saved.
  const isDisposable = spent.length === 0 && !row.path.some(({ outcome }) => outcome === 'patched');
  if (call === 'run' && row.state === 'failed' && !isDue && !(isDisposable && row.lacksData))
    return { action: 'skip' };
  if (call === 'run' && isDisposable) return restart;
  if (call === 'job' && isDisposable && !row.path.some(endsStep)) return restart;
  return goOn(steps, row.path, spent, request);
}

/**
 * The row continues at the first step where its history differs from the pipeline, or at `from` if
 * that is earlier. It is held if a checkpoint would run again, and nobody has asked for that.
 * @template {Mark} M
 * @param {readonly Step[]} steps
 * @param {M[]} path
 * @param {Spent<M>[]} spent
 * @param {Request} request
 * @returns {Decision<M>}
 */
function goOn(steps, path, spent, { from = Infinity, rerun }) {
  let kept = matchingPart(steps, path, from);
  // A version of the pipeline that lacked this checkpoint may have sent the row back. If the
  // checkpoint has returned, continue from the branch on which the row passed it.
  for (const { path: branch } of spent) {
    const fits = branch && matchingPart(steps, branch, from).length === branch.length;
    const isAhead = fits && !kept.includes(branch[branch.length - 1]);
    if (isAhead && kept.filter(isShown).every((mark) => branch.includes(mark))) kept = branch;
  }
  const next = kept.filter(endsStep).length;
  const undone = spent.filter(({ name }) => !steps.slice(0, next).some((it) => it.name === name));

  /** @type {Set<string>} */
  const repeats = new Set();
  for (let index = next; index < steps.length; index++) {
    const { name } = steps[index];
    for (const checkpoint of undone) {
      const reason = objectionTo(steps[index], checkpoint, steps);
      if (reason && index < from && !rerun)
        return { action: 'hold', reason: `${reason}; resume with from: '${name}' to allow that` };
      if (reason || (index >= from && checkpoint.name === name)) repeats.add(checkpoint.name);
    }
  }
  return { action: 'continue', after: kept[kept.length - 1], repeats: [...repeats] };
}

/**
 * Why running `step` might repeat a checkpoint.
 * @param {Step} step
 * @param {Spent<Mark>} checkpoint
 * @param {readonly Step[]} steps
 */
function objectionTo(step, { name, path, knownSteps }, steps) {
  // The children of `each` have logs of their own, which protect their checkpoints.
  if (step.name === name)
    return path && `the steps have changed, and going on would run the checkpoint ${name} again`;
  const isGone = !steps.some((it) => it.name === name);
  if (isGone && (step.checkpoint || step.hasEffects) && !knownSteps.includes(step.name))
    return `the row has passed the checkpoint ${name}, which would run again if ${step.name} is its new name`;
  return undefined;
}

/**
 * The row's passed checkpoints, and the steps that have become checkpoints since it passed them.
 * @template {Mark} M
 * @param {readonly Step[]} steps
 * @param {KnownRow<M>} row
 * @returns {Spent<M>[]}
 */
function spentBy(steps, { path, spent }) {
  const promoted = path.flatMap(({ outcome, step }, index) => {
    if (outcome !== 'set' || !step || step.checkpoint) return [];
    const isCheckpoint = steps.some(({ name, checkpoint }) => checkpoint && name === step.name);
    return isCheckpoint
      ? [{ name: step.name, path: path.slice(0, index + 1), knownSteps: [] }]
      : [];
  });
  return [...spent, ...promoted];
}

/**
 * The start of `path` that today's steps would also have produced. It stops before the step at
 * index `limit`.
 * @template {Mark} M
 * @param {readonly Step[]} steps
 * @param {M[]} path
 * @param {number} limit
 */
function matchingPart(steps, path, limit) {
  let next = 0;
  const end = path.findIndex((mark) => {
    const [then, now] = [mark.step, next < limit ? steps[next] : undefined];
    if (!then || mark.outcome === 'begun') return false;
    if (then.name !== now?.name || then.version !== now.version) return true;
    if (!endsStep(mark)) return false;
    next++;
    return mark.outcome === 'set' && then.childSteps !== now.childSteps;
  });
  return end < 0 ? path : path.slice(0, end);
}

module.exports = { reconcile };
