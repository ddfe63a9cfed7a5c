'use strict';

// A report as the data that a page shows, within a limit on its size.

const { adviceFor } = require('./advice.js');
const { diagramOf } = require('./diagram.js');
const { packKeys } = require('./key-index.js');
const { dateOf, percent, visible } = require('./text.js');
const wording = require('./wording.js');

/** @import { Group, Report, Row, RunOverview } from '../native/journal.js' */
/** @import { View, ViewGroup, ViewRow } from './page/view.js' */

/** Leaves room within 5 MB for the script, the style and the plain text. */
const MAX_DATA_BYTES = 4_500_000;
const MAX_INDEX_BYTES = 3_000_000;
const MAX_MESSAGE_LENGTH = 400;
const SHOWN_SUSPECTS = 5;

/**
 * @param {Report} report
 * @param {string} file its name without folders, or `-`
 * @returns {View}
 */
function viewOf(report, file) {
  const { journal } = report;
  const nameOf = wording.stepNamer(report);
  const { steps, idsOf } = diagramOf(report);
  /** @type {View} */
  const view = {
    headline: wording.headline(report),
    warning: wording.whyIncomplete(report),
    facts: [...wording.otherCounts(report), file === '-' ? 'standard input' : file],
    written: `${dateOf(Date.now())}`,
    runCount: journal?.runCount ?? 0,
    runs: journal?.runs.map(runOf) ?? [],
    total: report.total,
    steps,
    groups: report.groups.map((group) => ({
      ...summaryOf(group, report),
      stepIds: idsOf(group),
      step: nameOf(group.path).slice(-100),
    })),
    notes: wording.caveats(report),
    advice: adviceFor(report, file),
    command: `npx ${wording.commandFor('failures', file === '-' ? 'FILE' : file)}`,
    samplesPerGroup: report.samplesPerGroup,
    hasAllKeys: report.hasIndex && report.unlisted === 0,
    isShortened: false,
  };
  addDetails(view, report);
  return view;
}

/**
 * What every group gets, however many there are.
 * @param {Group} group
 * @param {Report} report
 */
function summaryOf(group, { total, failedChildren }) {
  const whole = group.isOfChildren ? Math.max(total, failedChildren) : total;
  return {
    name: group.name,
    message: group.message.replace(new RegExp(`(?<=^.{${MAX_MESSAGE_LENGTH}}).+`, 'su'), '…'),
    isFinal: group.isFinal,
    count: group.count,
    countText: wording.countOf(group),
    share: group.count / whole,
    shareText: percent(group.count, whole),
    suspects: [],
    rows: [],
  };
}

/**
 * Adds details while there is room: the most useful kind first, and the largest group first.
 * @param {View} view
 * @param {Report} report
 */
function addDetails(view, report) {
  let room = MAX_DATA_BYTES - bytesOf(view);
  /** @param {unknown} detail */
  function fits(detail) {
    const bytes = bytesOf(detail);
    view.isShortened ||= bytes > room;
    if (bytes > room) return false;
    room -= bytes;
    return true;
  }
  /** @type {[Group, ViewGroup][]} */
  const pairs = report.groups.map((group, index) => [group, view.groups[index]]);

  for (const [group, shown] of pairs) {
    const cause = group.cause ?? undefined;
    const more = {
      cause,
      tags: wording.tagsOfGroup(group),
      childrenOf: group.eachStep ?? undefined,
    };
    if (fits(more)) Object.assign(shown, more);
    const suspects = wording.suspectsOf(group).slice(0, SHOWN_SUSPECTS);
    for (const suspect of suspects) if (fits([suspect])) shown.suspects.push(suspect);
  }
  let indexRoom = MAX_INDEX_BYTES;
  for (const [group, shown] of pairs) {
    const packedKeys = packKeys(group.keys);
    if (packedKeys.length <= indexRoom && fits({ packedKeys })) {
      shown.packedKeys = packedKeys;
      indexRoom -= packedKeys.length;
    } else view.hasAllKeys = false;
  }
  for (let nth = 0; nth < report.samplesPerGroup; nth++) {
    for (const [{ samples }, { rows }] of pairs) {
      const row = samples[nth] && rowOf(samples[nth], report);
      if (row && fits([row])) rows.push(row);
    }
  }
}

/** @param {RunOverview} run */
function runOf({ id, kind, started, ended, ending }) {
  const fates = { complete: 'complete', running: 'under way' };
  const isPlain = ending === 'complete' || ending === 'running';
  const fate = isPlain ? fates[ending] : ending && wording.cutShortBy(ending);
  const parts = [
    `${kind ?? 'run'} at ${dateOf(started)}`,
    ended && durationOf(ended - started),
    fate,
  ];
  return { id, text: parts.filter(Boolean).join(', ') };
}

/** @param {number} ms */
function durationOf(ms) {
  if (ms < 1000) return `${ms} ms`;
  return ms < 120_000 ? `${(ms / 1000).toFixed(1)} s` : `${Math.round(ms / 60_000)} min`;
}

/**
 * @param {Row} row
 * @param {Report} report
 * @returns {ViewRow}
 */
function rowOf(row, { journal }) {
  const { key, steps, moreFields, held, attempts, error, moreChildren } = row;
  return {
    label: wording.labelOf(row, journal !== null),
    flag: wording.flagFor(row),
    key,
    steps,
    fields: row.fields.map(({ name, changes }) => ({
      name,
      changes: changes.filter(({ isChanged }) => isChanged),
    })),
    moreFields,
    children: row.children.map((child) => ({ key: child.key, fate: wording.fateOf(child) })),
    moreChildren,
    held,
    attempts,
    error: error && { ...error, stack: error.stack.split(/\r?\n/).map((line) => line.trim()) },
  };
}

/**
 * JSON whose texts are all `visible`, and which cannot end the element that holds it.
 * @param {unknown} data
 */
function asData(data) {
  const json = JSON.stringify(data, (_, it) => (typeof it === 'string' ? visible(it) : it));
  return json.replaceAll('<', '\\u003c');
}

/** @param {unknown} data */
const bytesOf = (data) => Buffer.byteLength(asData(data));

module.exports = { asData, viewOf };
