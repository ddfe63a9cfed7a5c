'use strict';

// A report as text.

const { adviceFor } = require('./advice.js');
const { paragraphs } = require('./palette.js');
const { counted, figure } = require('./text.js');
const wording = require('./wording.js');

const { countOf, errorLine, flagFor } = wording;

/** @import { Group, Report } from '../native/journal.js' */
/** @import { Advice } from './advice.js' */
/** @import { Palette } from './palette.js' */

/** Without `--all`. */
const SHOWN_GROUPS = 20;
const SHOWN_SUSPECTS = 4;

const TO_SEE = 'To see a row:';

/**
 * @param {Report} report
 * @param {{ file: string, all?: boolean, palette: Palette }} options
 */
function reportText(report, { file, all = false, palette }) {
  const { plain, strong, faint } = palette;
  const nameOf = wording.stepNamer(report);
  const shown = all ? report.groups : report.groups.slice(0, SHOWN_GROUPS);
  const finals = shown.filter(({ isFinal }) => isFinal);
  const linesOf = (/** @type {Group} */ group) =>
    groupLines(group, nameOf(group.path), all, palette);
  const command = wording.commandFor('failures', file);
  return paragraphs([
    headLines(report, palette),
    ...shown.filter(({ isFinal }) => !isFinal).map(linesOf),
    [finals.length > 0 && strong('Failed for good, so resume skips them:')],
    ...finals.map(linesOf),
    [hiddenLine(report.groups.slice(shown.length)), ...wording.caveats(report).map(plain)],
    [
      shown.length > 0 && `${faint(TO_SEE)} ${plain(`${command} ${flagFor(shown[0].first)}`)}`,
      ...adviceFor(report, file).flatMap((advice) => adviceLines(advice, palette)),
    ],
  ]);
}

/**
 * @param {Report} report
 * @param {Palette} palette
 */
function headLines(report, { plain, strong }) {
  const counts = [strong(wording.headline(report)), ...wording.otherCounts(report)].join(', ');
  const why = wording.whyIncomplete(report);
  const filtered =
    report.journal?.filteredAt.map((it) => `${figure(it.count)} at ${it.step}`) ?? [];
  return [
    why ? `${counts}; ${strong(why)}` : counts,
    filtered.length > 0 && plain(`Filtered out: ${filtered.join(', ')}`),
  ];
}

/**
 * @param {Group} group
 * @param {string} step
 * @param {boolean} all
 * @param {Palette} palette
 */
function groupLines(group, step, all, { plain, strong, faint, error, value }) {
  const { count, cause, eachStep } = group;
  const whose = eachStep === null ? '' : ` ${count === 1 ? 'child' : 'children'} of ${eachStep}`;
  const title = wording.taggedLine({ ...group, tags: wording.tagsOfGroup(group) });
  const suspects = wording.suspectsOf(group).slice(0, all ? Infinity : SHOWN_SUSPECTS);
  return [
    `${strong(`${countOf(group)}${whose} at ${step}`)}  ${error(title)}`,
    cause && `  caused by ${error(errorLine(cause))}`,
    ...suspects.map(
      ({ claim, evidence, isEverywhere }) =>
        `  ${(isEverywhere ? faint : value)(claim)} ${plain(evidence)}`,
    ),
    `  ${faint(`${count > 1 ? 'for example ' : ''}${flagFor(group.first)}`)}`,
  ];
}

/** @param {Group[]} hidden */
function hiddenLine(hidden) {
  if (hidden.length === 0) return undefined;
  const rows = hidden.reduce((sum, { count }) => sum + count, 0);
  return `${counted(rows)} ${rows === 1 ? 'is' : 'are'} in ${counted(hidden.length, 'more group')}, which --all shows.`;
}

/**
 * @param {Advice} advice
 * @param {Palette} palette
 */
function adviceLines({ when, code, note }, { plain, faint }) {
  const label = `${when}:`.padEnd(TO_SEE.length);
  const isShort = label.length === TO_SEE.length;
  const indent = ' '.repeat(isShort ? label.length + 1 : 2);
  return [
    `${faint(label)}${isShort ? ' ' : `\n${indent}`}${plain(code)}`,
    note && indent + faint(note),
  ];
}

module.exports = { reportText };
