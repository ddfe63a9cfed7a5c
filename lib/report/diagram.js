'use strict';

// The steps as a tree, from a journal's pipeline and the paths of the types that failed.

const { atLeast, figure } = require('./wording.js');

/** @import { Report } from '../native/journal.js' */
/** @import { ViewStep } from './page/view.js' */

/** Beyond this, a step that failed is drawn alone, without those before it. */
const MAX_STEPS = 400;
const MAX_NAME_LENGTH = 80;

/** @param {Report} report */
function diagramOf({ journal, steps: failed, total }) {
  // Among hundreds of steps that failed, the rarest are not counted.
  const hasAll = failed.reduce((sum, { count }) => sum + count, 0) === total;
  const countText = hasAll ? 'none failed' : 'not counted';
  /** @type {ViewStep[]} */
  const steps = [];
  /** @type {Map<string, ViewStep>} */
  const byPath = new Map();

  /**
   * @param {string} path
   * @returns {ViewStep}
   */
  function stepAt(path) {
    const known = byPath.get(path);
    if (known) return known;
    const dot = path.lastIndexOf('.');
    const name = path.slice(dot + 1, dot + 1 + MAX_NAME_LENGTH);
    const step = { id: byPath.size, name, count: 0, countText, next: [] };
    byPath.set(path, step);
    // `(run)` and `(patch)` are subtypes of a pipeline's root, but no stage of it.
    const standsAlone = dot < 0 || name.startsWith('(') || byPath.size > MAX_STEPS;
    (standsAlone ? steps : stepAt(path.slice(0, dot)).next).push(step);
    return step;
  }

  if (journal) stepAt([journal.pipeline, ...journal.steps].join('.'));
  for (const step of failed)
    Object.assign(stepAt(step.path), {
      count: step.count,
      countText: `${atLeast(step)}${figure(step.count)} failed`,
    });
  return { steps, idOf: (/** @type {string} */ path) => byPath.get(path)?.id };
}

module.exports = { diagramOf };
