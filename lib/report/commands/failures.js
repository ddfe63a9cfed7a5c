'use strict';

// `mnemonica failures`

const { asJson, publicReport } = require('../json.js');
const { checkPageName, writePage } = require('../page-file.js');
const { pageOf } = require('../page.js');
const { paletteFor } = require('../palette.js');
const { reportText } = require('../report-text.js');
const { rowText } = require('../row-text.js');
const { quoteForShell } = require('../shell.js');
const { counted, visible } = require('../text.js');
const { commandFor } = require('../wording.js');
const { misuse } = require('../arguments.js');
const { EXIT, ask, complain, nameOf, nameProblems, print } = require('./io.js');

/** @import { Found, Report } from '../../native/journal.js' */
/** @import { Flags } from '../arguments.js' */

const summary = 'Tell why rows failed, in the terminal or on a page';
const usage = 'mnemonica failures FILE [options]';
const options = ['key', 'line', 'all', 'json', 'html'];
const help = `Tells why rows failed. It groups them by step and cause, and finds what the rows of
a group have in common, and which step put it there. It loads none of your code.

FILE is a pipeline's journal, or JSON Lines of snapshots. "-" is standard input.

Options:
  --key KEY     Show one row: its fields after each step, its error and attempts
  --line N      The same for line N, or in a journal for the refused row N
  --all         Print every group and common value, not only the first ones
  --json        Print JSON
  --html PAGE   Also write a page that needs no server and no network. It replaces
                only an earlier page of this command

Limits: a line may have 32 MiB, and 127 levels of nesting.
Colour is used on a terminal, unless NO_COLOR is set.

Exit code:
  0  All was read and reported
  1  Some lines could not be read, or no such row was found
  2  Nothing could be reported, or the page could not be written`;

/**
 * @param {string[]} operands
 * @param {Flags} flags
 */
function run([file, ...more], flags) {
  const { key, line, html } = flags;
  if (!file) throw misuse('name a journal or a file of snapshots, or - for standard input');
  if (more.length > 0) throw misuse('name one file; to read several of JSON Lines, pipe them to -');
  if ([key, line, html].filter((value) => value !== undefined).length > 1)
    throw misuse('give only one of --key, --line and --html');
  if (line !== undefined && !/^[1-9]\d{0,14}$/.test(line))
    throw misuse(`--line should be a whole number from 1, and is ${line}`);
  if (html === '' || html === '-') throw misuse('--html needs the name of a file');
  const row = line === undefined ? key : Number(line);
  return row === undefined ? showGroups(file, flags) : showRows(file, row, flags);
}

/**
 * @param {string} file
 * @param {Flags} flags
 */
function showGroups(file, { html, json, all }) {
  if (html) checkPageName(html, file);
  /** @type {Report} */
  const report = ask(file, (addon, progress) => addon.summarizeFailures(file, !!html, progress));
  const palette = paletteFor(process.stdout);
  print(json ? asJson(publicReport(report)) : reportText(report, { file, all, palette }));
  const exit = nameProblems(report, file);
  if (html) {
    writePage(html, pageOf(report, file));
    if (!json) print(`\nWrote ${visible(html)}`);
  }
  return exit;
}

/**
 * @param {string} file
 * @param {string | number} row a key, or as a number a line
 * @param {Flags} flags
 */
function showRows(file, row, { json }) {
  /** @type {Found} */
  const found = ask(file, (addon, progress) => addon.findRows(file, row, progress));
  const { total, rows, isJournal } = found;
  const exit = nameProblems(found, file);
  if (total === 0) {
    if (typeof row === 'string' || found.unreadable === 0)
      complain(`${nameOf(file)} ${whyNotFound(found, row, file)}`);
    return EXIT.incomplete;
  }
  const palette = paletteFor(process.stdout);
  if (json) print(asJson({ total, rows }));
  else print(rows.map((one) => rowText(one, { isJournal, palette })).join('\n\n'));
  if (total > rows.length) complain(`these are the first ${rows.length} of ${counted(total)}`);
  return exit;
}

/**
 * @param {Found} found
 * @param {string | number} row
 * @param {string} file
 */
function whyNotFound({ isJournal, hasPassed, filteredAt, hasHistory }, row, file) {
  if (typeof row === 'number')
    return isJournal
      ? `has no refused row ${row}; a journal's other rows are shown by --key`
      : `has no snapshot that starts on line ${row}`;
  if (!hasPassed && filteredAt === null)
    return `has no row with the key ${row}${isJournal ? '' : '; rows without one are shown by --line'}`;
  const reason = hasPassed ? 'it has passed' : `it was filtered out at ${filteredAt}`;
  if (!hasHistory) return `keeps nothing of the row ${row}, because ${reason}`;
  const operand = `${row.startsWith('-') ? '-- ' : ''}${quoteForShell(row)}`;
  return `has no failure of the row ${row}, because ${reason}. To see it: ${commandFor('explain', file)} ${operand}`;
}

module.exports = { help, options, run, summary, usage };
