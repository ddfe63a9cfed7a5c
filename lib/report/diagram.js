'use strict';

// The steps as a tree, from a journal's pipeline and the paths of the types that failed.

const { counted, figure } = require('./text.js');
const { countOf, lastPart } = require('./wording.js');

/** @import { Group, Report } from '../native/journal.js' */
/** @import { ViewStep } from './page/view.js' */

/** Beyond this, a step that failed is drawn alone, without those before it. */
const MAX_STEPS = 400;
const MAX_NAME_LENGTH = 80;

/** @param {string} path */
const nameOf = (path) => lastPart(path).slice(0, MAX_NAME_LENGTH);

/** @param {Report} report */
function diagramOf({ journal, steps: counts, groups, total }) {
  const ofChildren = groups.filter(({ isOfChildren }) => isOfChildren);
  const childPaths = new Set(ofChildren.map(({ path }) => path));
  const failed = counts.filter(({ path }) => !childPaths.has(path));
  // Among hundreds of steps that failed, the rarest are not counted.
  const hasAll = failed.reduce((sum, { count }) => sum + count, 0) >= total;
  const countText = hasAll ? 'none failed' : 'not counted';
  /** @type {ViewStep[]} */
  const steps = [];
  /** @type {Map<string, ViewStep>} */
  const byPath = new Map();

  /** @param {string} path */
  function add(path) {
    /** @type {ViewStep} */
    const step = { id: byPath.size, name: nameOf(path), count: 0, countText, next: [] };
    byPath.set(path, step);
    return step;
  }

  /**
   * @param {string} path
   * @returns {ViewStep}
   */
  function stepAt(path) {
    const known = byPath.get(path);
    if (known) return known;
    const step = add(path);
    const dot = path.lastIndexOf('.');
    // `(run)` and `(patch)` are subtypes of a pipeline's root, but no stage of it.
    const standsAlone = dot < 0 || step.name.startsWith('(') || byPath.size > MAX_STEPS;
    (standsAlone ? steps : stepAt(path.slice(0, dot)).next).push(step);
    return step;
  }

  /** @param {Group} group */
  function eachStepOf({ path, eachStep }) {
    const parts = path.split('.');
    return stepAt(parts.slice(0, parts.indexOf(eachStep ?? '', 1) + 1).join('.'));
  }

  if (journal) {
    stepAt([journal.pipeline, ...journal.steps].join('.'));
    for (const { step, count } of journal.filteredAt) {
      const upTo = journal.steps.slice(0, journal.steps.indexOf(step) + 1);
      // A filter that the pipeline no longer has stands alone.
      const path = upTo.length > 0 ? [journal.pipeline, ...upTo].join('.') : step;
      stepAt(path).filtered = `${figure(count)} filtered out`;
    }
  }
  for (const step of failed)
    Object.assign(stepAt(step.path), { count: step.count, countText: `${countOf(step)} failed` });
  for (const group of ofChildren) {
    let step = byPath.get(group.path);
    if (!step) (eachStepOf(group).children ??= []).push((step = add(group.path)));
    step.count += group.count;
    step.countText = `${counted(step.count, 'child', 'children')} failed`;
  }

  /**
   * The steps under which a group is listed.
   * @param {Group} group
   */
  function idsOf(group) {
    const places = [byPath.get(group.path), group.isOfChildren ? eachStepOf(group) : undefined];
    return places.flatMap((step) => step?.id ?? []);
  }
  return { steps, idsOf };
}

module.exports = { diagramOf };
