'use strict';

// What `--json` prints. Programs rely on it; the manual describes it.

const { visible } = require('./text.js');
const { stepNamer } = require('./wording.js');

/** @import { Common, Explanation, Group, Quoted, Report, Row } from '../native/journal.js' */
/** @import { Counted } from './wording.js' */

/**
 * A key that is not part of every report is there only if it has something to say.
 * @param {Record<string, unknown>} keys
 */
const optional = (keys) =>
  Object.fromEntries(Object.entries(keys).filter(([, it]) => it !== null && it !== undefined));

/** @type {<T>(list: T[] | undefined) => T[] | undefined} */
const unlessEmpty = (list) => (list?.length ? list : undefined);

/** @param {Report} report */
function publicReport(report) {
  const nameOf = stepNamer(report);
  return {
    total: report.total,
    groups: report.groups.map((group) => publicGroup(group, nameOf(group.path))),
    ...(report.complete === false && { complete: false }),
    ...optional({
      final: report.final || null,
      failedParents: report.failedParents || null,
      filtered: unlessEmpty(report.journal?.filteredAt),
      unlisted: report.unlisted || null,
      unreadable: report.unreadable || null,
    }),
  };
}

/**
 * @param {Group} group
 * @param {string} step
 */
function publicGroup(group, step) {
  const { name, message, status, code, cause, compared } = group;
  return {
    step,
    name,
    message,
    ...optional({ status, code, cause, final: group.isFinal || null, childrenOf: group.eachStep }),
    ...countOf(group),
    ...optional({ compared, quoted: unlessEmpty(group.quoted.map(publicQuoted)) }),
    common: group.common.map(publicCommon),
  };
}

/** @param {Common} common */
function publicCommon(common) {
  const { field, text, setBy, passed } = common;
  return { field, ...valueOf(text), text, ...countOf(common), ...optional({ passed }), setBy };
}

/** @param {Quoted} quoted */
function publicQuoted(quoted) {
  const { field, range, passedRange, setBy } = quoted;
  const values = quoted.values.map((it) => ({
    ...valueOf(it.text),
    text: it.text,
    ...countOf(it),
  }));
  const known = optional({ range, passedRange, values: unlessEmpty(values) });
  return { field, ...countOf(quoted), ...known, setBy };
}

/**
 * @param {Explanation} explanation
 * @param {Row} row
 */
function publicExplanation({ state, filteredAt }, row) {
  const steps = row.stepDetails.map(
    ({ outcome, version, time, run, attempt, isReused }, index) => ({
      name: row.steps[index],
      outcome,
      version,
      time,
      run,
      attempt,
      ...(isReused && { reused: true }),
    }),
  );
  const fields = row.fields.map(({ name, changes }) => ({
    name,
    changes: changes
      .filter(({ isChanged }) => isChanged)
      .map(({ step, text, isCut, differences }) => ({
        step: steps[step].name,
        version: steps[step].version,
        time: steps[step].time,
        ...(text !== null && !isCut && valueOf(text)),
        text,
        ...optional({ differences: unlessEmpty(differences) }),
      })),
  }));
  const { key, error, held } = row;
  const lists = { attempts: unlessEmpty(row.attempts), children: unlessEmpty(row.children) };
  const more = optional({ error, held, ...lists, moreChildren: row.moreChildren || null });
  return { key, state, ...optional({ filteredAt }), steps, fields, ...more };
}

/** @param {Counted} counted */
const countOf = ({ count, missed }) => ({ count, ...(missed > 0 && { atMost: count + missed }) });

/**
 * A value that JSON can hold is shown as JSON, and no other value is.
 * @param {string} text
 */
function valueOf(text) {
  try {
    return { value: JSON.parse(text) };
  } catch {
    return {};
  }
}

/**
 * JSON that a terminal can show. The escapes that `visible` adds are JSON's own.
 * @param {unknown} data
 */
const asJson = (data) => JSON.stringify(data, null, 2).split('\n').map(visible).join('\n');

module.exports = { asJson, publicExplanation, publicReport };
