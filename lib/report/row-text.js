'use strict';

// One row as text, for `failures --key` and for `explain`.

const { paragraphs } = require('./palette.js');
const { counted, visible } = require('./text.js');
const { errorLine, fateOf, labelOf, linksOf, taggedLine } = require('./wording.js');

/** @import { Row, RowError } from '../native/journal.js' */
/** @import { Palette } from './palette.js' */

/** A longer name does not widen its column. */
const WIDEST_COLUMN = 28;

/**
 * @param {Row} row
 * @param {object} options
 * @param {boolean} options.isJournal
 * @param {Palette} options.palette
 * @param {string} [options.ending] what became of the row, if it did not fail
 * @param {boolean} [options.listsSteps] whether each step gets a line, with its version and time
 */
function rowText(row, { isJournal, palette, ending, listsSteps = false }) {
  const { plain, strong } = palette;
  const { error, attempts } = row;
  const fate = error
    ? `failed ${error.isFinal ? 'for good ' : ''}at ${error.step}`
    : (ending ?? (isJournal ? 'is unfinished' : 'has not failed'));
  const way = [...row.steps.map(plain), ...(error ? [palette.error(`${error.step} ✗`)] : [])];
  return paragraphs([
    [
      strong(`${labelOf(row, isJournal)} ${fate}`),
      !listsSteps && way.join(' → '),
      row.held !== null && plain(`Held back: ${row.held}`),
    ],
    listsSteps ? stepLines(row, palette) : [],
    fieldLines(row, palette),
    childLines(row, palette),
    error ? errorLines(error, palette) : [],
    [
      attempts.length > 0 && strong('Earlier attempts'),
      ...attempts.map(
        (it) =>
          `  ${plain(`at ${it.step}`)}  ${palette.error(errorLine(it))}${timeText(it, palette)}`,
      ),
    ],
  ]);
}

/** @param {string[]} texts */
const widthOf = (texts) =>
  texts
    .map((text) => visible(text).length)
    .reduce((most, length) => (length > WIDEST_COLUMN ? most : Math.max(most, length)), 0);

/** @type {Record<string, string>} */
const OUTCOMES = { input: 'the input', bypassed: 'changed nothing', filtered: 'filtered it out' };

/**
 * @param {Row} row
 * @param {Palette} palette
 */
function stepLines({ steps, stepDetails, error }, palette) {
  const all = [
    ...stepDetails.map((details, index) => ({ ...details, name: steps[index] })),
    ...(error ? [{ ...error, name: error.step, outcome: 'failed', run: null, attempt: 1 }] : []),
  ];
  const width = widthOf(all.map(({ name }) => name));
  return all.map((step) => {
    const { name, outcome, version, run, attempt } = step;
    const facts = [
      run !== null && `run ${run}`,
      version !== null && `version ${version}`,
      attempt > 1 && `attempt ${attempt}`,
      'isReused' in step && step.isReused && 'not called: it reused the result from that time',
      outcome === 'failed' ? outcome : OUTCOMES[outcome],
    ];
    const text = palette.plain(facts.filter(Boolean).join(', '));
    return `  ${palette.plain(name).padEnd(width)}${timeText(step, palette)}  ${text}`.trimEnd();
  });
}

/**
 * A line for each change. A column for each step would not fit a terminal.
 * @param {Row} row
 * @param {Palette} palette
 */
function fieldLines({ fields, steps }, { plain, faint, value }) {
  const nameWidth = widthOf(fields.map(({ name }) => name));
  const stepWidth = widthOf(steps);
  /** @type {(name: string, step: string, text: string) => string} */
  const line = (name, step, text) =>
    `  ${plain(name).padEnd(nameWidth)}  ${faint(visible(step).padEnd(stepWidth))}  ${text}`;
  const side = (/** @type {string | null} */ text) =>
    text === null ? faint('(absent)') : value(text);
  return fields.flatMap(({ name, changes }) =>
    changes
      .filter(({ isChanged }) => isChanged)
      .flatMap(({ step, text, differences, moreDifferences }, index) => [
        line(
          index === 0 ? name : '',
          steps[step],
          text === null ? faint('(dropped)') : value(text),
        ),
        ...differences.map(({ path, before, after }) =>
          line('', '', `${plain(path)}: ${side(before)} → ${side(after)}`),
        ),
        moreDifferences > 0 && line('', '', `and ${counted(moreDifferences, 'more difference')}`),
      ]),
  );
}

/**
 * @param {Row} row
 * @param {Palette} palette
 */
function childLines({ children, moreChildren }, { plain, strong }) {
  if (children.length === 0) return [];
  const width = widthOf(children.map(({ key }) => key));
  return [
    strong('Children'),
    ...children.map((it) => `  ${plain(it.key).padEnd(width)}  ${plain(fateOf(it))}`),
    moreChildren > 0 && `  and ${counted(moreChildren, 'more child', 'more children')}`,
  ];
}

/**
 * @param {RowError} error
 * @param {Palette} palette
 */
function errorLines(error, palette) {
  const { plain, faint } = palette;
  const [thrown, ...causes] = linksOf(error);
  /** @param {Pick<RowError, 'details'>} it */
  const detailLines = ({ details }) =>
    // An error of pg has a dozen properties with no value.
    details.flatMap(({ name, text }) => (text === 'undefined' ? [] : plain(`  ${name}: ${text}`)));
  return [
    palette.error(taggedLine(thrown)) + timeText(error, palette),
    ...detailLines(error),
    ...(error.stack ? error.stack.split(/\r?\n/) : []).map((it) => faint(`    ${it.trim()}`)),
    ...causes.flatMap((cause) => [
      `caused by ${palette.error(taggedLine(cause))}`,
      ...detailLines(cause),
    ]),
  ];
}

/** @type {(event: { time: number | null }, palette: Palette) => string} */
function timeText({ time }, { faint }) {
  const text = new Date(time ?? NaN).toJSON();
  return text ? `  ${faint(text)}` : '';
}

module.exports = { rowText };
