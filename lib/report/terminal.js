'use strict';

// A report or a row as text. Everything passes through a palette, which also makes it `visible`.

const wording = require('./wording.js');

const { atLeast, counted, figure, flagFor, visible } = wording;

/** @import { Attempt, Group, Report, Row } from '../native/journal.js' */
/** @typedef {ReturnType<typeof paletteOf>} Palette */

/** Without `--all`. */
const SHOWN_GROUPS = 20;
const SHOWN_COMMON = 4;

/** A longer name does not widen its column. */
const WIDEST_COLUMN = 28;

/** @param {boolean} hasColour */
function paletteOf(hasColour) {
  /** @param {number} code */
  const style = (code) => (/** @type {string} */ text) =>
    hasColour ? `\x1b[${code}m${visible(text)}\x1b[0m` : visible(text);
  return { plain: visible, strong: style(1), faint: style(2), error: style(31), value: style(36) };
}

/** @param {NodeJS.WriteStream} stream */
function paletteFor(stream) {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isForced = FORCE_COLOR ? !['0', 'false'].includes(FORCE_COLOR) : undefined;
  return paletteOf(!NO_COLOR && (isForced ?? (stream.isTTY && TERM !== 'dumb')));
}

/**
 * @param {Report} report
 * @param {{ file: string, all?: boolean, palette: Palette }} options
 */
function reportText(report, { file, all = false, palette }) {
  const { plain, strong, faint } = palette;
  const nameOf = wording.stepNamer(report);
  const shown = all ? report.groups : report.groups.slice(0, SHOWN_GROUPS);
  const hidden = report.groups.slice(shown.length);
  const hiddenRows = hidden.reduce((sum, { count }) => sum + count, 0);
  const more = `${counted(hiddenRows)} ${hiddenRows === 1 ? 'is' : 'are'} in ${counted(hidden.length, 'more group')}, which --all shows.`;
  const retry = wording.retryCall(report, file);
  const command = `mnemonica failures ${wording.quoteForShell(file)}`;
  const counts = [strong(wording.headline(report)), ...wording.otherCounts(report)].join(', ');
  const cutShort = wording.cutShort(report);
  return paragraphs([
    [cutShort ? `${counts}; ${strong(cutShort)}` : counts],
    ...shown.map((group) => groupLines(group, nameOf(group.path), all, palette)),
    [hidden.length > 0 && more, ...wording.caveats(report).map(plain)],
    [
      shown.length > 0 &&
        `${faint('To see a row:')} ${plain(`${command} ${flagFor(shown[0].first)}`)}`,
      retry && `${faint('To retry:    ')} ${plain(retry)}`,
    ],
  ]);
}

/**
 * @param {Group} group
 * @param {string} step
 * @param {boolean} all
 * @param {Palette} palette
 */
function groupLines(group, step, all, palette) {
  const { strong, faint, value } = palette;
  const common = all ? group.common : group.common.slice(0, SHOWN_COMMON);
  return [
    `${strong(`${atLeast(group)}${figure(group.count)} at ${step}`)}  ${errorText(group, palette)}`,
    ...common.map((it) => {
      const style = it.isEverywhere ? faint : value;
      const where = visible(`${wording.shareOf(it, group)}, ${wording.originOf(it)}`);
      return `  ${style(`${it.field} = ${it.text}`)} ${where}`;
    }),
    `  ${faint(`${group.count > 1 ? 'for example ' : ''}${flagFor(group.first)}`)}`,
  ];
}

/**
 * @param {Row} row
 * @param {boolean} isJournal
 * @param {Palette} palette
 */
function rowText(row, isJournal, palette) {
  const { plain, strong, faint } = palette;
  const { error, attempts } = row;
  const label = wording.labelOf(row, isJournal);
  const steps = row.steps.map(plain);
  const ending = isJournal ? 'is unfinished' : 'has not failed';
  return paragraphs([
    [
      strong(
        `${label[0].toUpperCase()}${label.slice(1)} ${error ? `failed at ${error.step}` : ending}`,
      ),
      [...steps, ...(error ? [palette.error(`${error.step} ✗`)] : [])].join(' → '),
      row.held !== null && plain(`Held back: ${row.held}`),
    ],
    fieldLines(row, palette),
    error
      ? [
          errorText(error, palette) + timeText(error, palette),
          ...error.details.map(({ name, text }) => plain(`  ${name}: ${text}`)),
          ...(error.stack ? error.stack.split(/\r?\n/) : []).map((it) => faint(`    ${it.trim()}`)),
        ]
      : [],
    [
      attempts.length > 0 && strong('Earlier attempts'),
      ...attempts.map(
        (it) => `  ${plain(`at ${it.step}`)}  ${errorText(it, palette)}${timeText(it, palette)}`,
      ),
    ],
  ]);
}

/**
 * A line for each change. A column for each step would not fit a terminal.
 * @param {Row} row
 * @param {Palette} palette
 */
function fieldLines({ fields, steps }, { plain, faint, value }) {
  /** @param {string[]} texts */
  const widthOf = (texts) =>
    texts.reduce((most, { length }) => (length > WIDEST_COLUMN ? most : Math.max(most, length)), 0);
  const nameWidth = widthOf(fields.map(({ name }) => visible(name)));
  const stepWidth = widthOf(steps.map(visible));
  return fields.flatMap(({ name, changes }) =>
    changes.map(({ step, text }, index) =>
      [
        '',
        plain(index === 0 ? name : '').padEnd(nameWidth),
        faint(visible(steps[step]).padEnd(stepWidth)),
        text === null ? faint('(dropped)') : value(text),
      ].join('  '),
    ),
  );
}

/** @type {(error: { name: string, message: string }, palette: Palette) => string} */
const errorText = ({ name, message }, { error }) => error(message ? `${name}: ${message}` : name);

/** @type {(attempt: Attempt, palette: Palette) => string} */
function timeText({ time }, { faint }) {
  const text = new Date(time ?? NaN).toJSON();
  return text ? `  ${faint(text)}` : '';
}

/** @param {(string | false | undefined)[][]} blocks */
function paragraphs(blocks) {
  const texts = blocks.map((lines) => lines.filter(Boolean).join('\n'));
  return texts.filter(Boolean).join('\n\n');
}

module.exports = { paletteFor, paletteOf, reportText, rowText };
