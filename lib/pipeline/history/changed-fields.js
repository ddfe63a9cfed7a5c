'use strict';

const { values } = require('../core.js');
const { pickFields } = require('../fields.js');
const { endsStep, fieldsAt, pathTo } = require('../log.js');

/** @import { Fields } from '../fields.js' */
/** @import { Entry } from '../log.js' */
/** @import { Row } from '../row.js' */

/** @typedef {{ field: string, step: string, before: unknown, after: unknown }} Change */

/**
 * The fields in which a row differs from its kept history, each with the first step after which it
 * does. A row that has stopped early is compared as far as it has come.
 * @param {Row} row
 * @param {Entry} kept the last entry of that history
 * @returns {Change[]}
 */
function changedFields(row, kept) {
  const { canonicalText, withoutTraps } = values();
  const { saving } = row.plan;
  const keptPath = pathTo(kept);
  const stages = pairStages(pathTo(row.tip), keptPath);
  const nextThen =
    row.halt && keptPath.find((it) => endsStep(it) && it.step?.name === row.step.name);
  const isWhole = !row.halt && !row.isFiltered && kept.outcome !== 'filtered';
  const end = isWhole ? kept : (nextThen?.parent ?? stages.at(-1)?.old ?? keptPath[0]);
  // A row that was filtered has nothing to be compared with past its filter.
  const reached = kept.outcome === 'filtered' && stages.find(({ old }) => old === kept);
  const [before, after] = [fieldsAt(end), fieldsAt(reached ? reached.now : row.tip)];
  if (canonicalText(before, saving) === canonicalText(after, saving)) return [];

  /** @type {(one: Fields, other: Fields, field: string) => boolean} */
  const differ = (one, other, field) =>
    canonicalText(pickFields(one, [field]), saving) !==
    canonicalText(pickFields(other, [field]), saving);
  const states = stages.map(({ now, old }) => ({
    step: now.step,
    now: fieldsAt(now),
    old: fieldsAt(old),
  }));
  const fields = [...new Set([...Object.keys(after), ...Object.keys(before)])];
  return fields
    .filter((field) => differ(before, after, field))
    .map((field) => {
      // If none of today's steps causes the difference, a step that was removed does.
      const { step } =
        states.find(({ now, old }) => differ(now, old, field)) ??
        keptPath.findLast((it) => it.step && touches(it, field)) ??
        {};
      const shown = (/** @type {Fields} */ all) => withoutTraps(pickFields(all, [field])[field]);
      return {
        field,
        step: step?.name ?? row.plan.name,
        before: shown(before),
        after: shown(after),
      };
    });
}

/**
 * Pairs each step of the new path with the kept entry of the same name. A new step has none, and is
 * paired with the same entry as the step before it.
 * @param {Entry[]} path
 * @param {Entry[]} keptPath
 */
function pairStages(path, keptPath) {
  const byName = new Map(keptPath.filter(endsStep).map((entry) => [entry.step?.name, entry]));
  let [old] = keptPath;
  return path
    .filter(endsStep)
    .map((now) => ({ now, old: (old = byName.get(now.step?.name) ?? old) }));
}

/**
 * @param {Entry} entry
 * @param {string} field
 */
function touches({ fields = {}, removed = [] }, field) {
  return Object.hasOwn(fields, field) || removed.includes(field);
}

module.exports = { changedFields };
