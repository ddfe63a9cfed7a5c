'use strict';

// The `mnemonica` command. The addon reads and counts; this folder puts its answers into words.

const loadAddon = require('../native/load-journal.js');
const { HELP, parseFlags, requestOf } = require('./arguments.js');
const { asJson, publicReport } = require('./json.js');
const { checkPageName, writePage } = require('./page-file.js');
const { pageOf } = require('./page.js');
const { withProgress } = require('./progress.js');
const { paletteFor, reportText, rowText } = require('./terminal.js');
const { counted, visible } = require('./wording.js');

/** @import { Found, Report } from '../native/journal.js' */
/** @typedef {ReturnType<typeof requestOf>} Request */

const EXIT = { done: 0, incomplete: 1, failed: 2 };

/**
 * @param {string[]} args
 * @returns {number} the exit code
 */
function main(args) {
  process.stdout.on('error', onOutputError);
  process.stderr.on('error', () => {});
  try {
    const flags = parseFlags(args);
    if (flags.values.help || flags.values.version) {
      print(flags.values.help ? HELP : require('../../package.json').version);
      return EXIT.done;
    }
    const request = requestOf(flags);
    return request.row === undefined ? showGroups(request) : showRows(request, request.row);
  } catch (error) {
    complain(.../** @type {Error} */ (error).message.split('\n'));
    return EXIT.failed;
  }
}

/** @param {Request} request */
function showGroups({ file, html, json, all }) {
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
 * @param {Request} request
 * @param {string | number} row
 */
function showRows({ file, json }, row) {
  /** @type {Found} */
  const found = ask(file, (addon, progress) => addon.findRows(file, row, progress));
  const { total, rows } = found;
  const exit = nameProblems(found, file);
  if (total === 0) {
    if (typeof row === 'string' || found.unreadable === 0)
      complain(`${nameOf(file)} ${whyNotFound(found, row)}`);
    return EXIT.incomplete;
  }
  const palette = paletteFor(process.stdout);
  if (json) print(asJson({ total, rows }));
  else print(rows.map((one) => rowText(one, found.isJournal, palette)).join('\n\n'));
  if (total > rows.length) complain(`these are the first ${rows.length} of ${counted(total)}`);
  return exit;
}

/**
 * @param {Found} found
 * @param {string | number} row
 */
function whyNotFound({ isJournal, hasPassed, filteredAt }, row) {
  if (typeof row === 'number')
    return isJournal
      ? `has no refused row ${row}; a journal's other rows are shown by --key`
      : `has no snapshot that starts on line ${row}`;
  if (hasPassed) return `keeps nothing of the row ${row}, because it has passed`;
  if (filteredAt !== null)
    return `keeps nothing of the row ${row}, because it was filtered out at ${filteredAt}`;
  return `has no row with the key ${row}${isJournal ? '' : '; rows without one are shown by --line'}`;
}

/**
 * @param {string} file
 * @param {(addon: ReturnType<typeof loadAddon>, progress: import('./progress.js').OnProgress) => string} question
 */
function ask(file, question) {
  const addon = loadAddon();
  try {
    return JSON.parse(withProgress((progress) => question(addon, progress)));
  } catch (error) {
    throw new Error(`${nameOf(file)} ${/** @type {Error} */ (error).message}`);
  }
}

/**
 * @param {Found | Report} answer
 * @param {string} file
 */
function nameProblems({ problems, unreadable }, file) {
  for (const problem of problems) complain(`${nameOf(file)}: ${problem}`);
  const more = unreadable - problems.length;
  if (more > 0) complain(`${nameOf(file)}: ${counted(more, 'more line')} cannot be read`);
  return unreadable > 0 ? EXIT.incomplete : EXIT.done;
}

/** @param {NodeJS.ErrnoException} error */
function onOutputError(error) {
  // The reader, such as `head`, has closed the pipe because it has enough.
  if (error.code === 'EPIPE') return;
  complain(`the output cannot be written: ${error.message}`);
  process.exitCode = EXIT.failed;
}

/** @param {string} file */
const nameOf = (file) => (file === '-' ? 'standard input' : file);

/** @param {string} text */
const print = (text) => process.stdout.write(`${text}\n`);

/** @param {string[]} lines */
const complain = (...lines) =>
  process.stderr.write(`mnemonica: ${lines.map(visible).join('\n')}\n`);

module.exports = { main };
