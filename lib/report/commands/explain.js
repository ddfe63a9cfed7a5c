'use strict';

// `mnemonica explain`

const { misuse } = require('../arguments.js');
const { asJson, publicExplanation } = require('../json.js');
const { paletteFor } = require('../palette.js');
const { rowText } = require('../row-text.js');
const { figure } = require('../text.js');
const { fateOf } = require('../wording.js');
const { EXIT, ask, complain, nameOf, nameProblems, print } = require('./io.js');

/** @import { Explanation } from '../../native/journal.js' */
/** @import { Flags } from '../arguments.js' */

const LISTED_FIELDS = 50;

const summary = "Show which step set each of a row's fields";
const usage = 'mnemonica explain FILE KEY [FIELD] [--json]';
const options = ['json'];
const help = `Shows a row's fields after each step that changed them, with the step's version and
time. It loads none of your code.

FILE is a pipeline's journal. It has every failed or unfinished row, and the others if
the pipeline ran with keep: 'history'. JSON Lines of snapshots work too.

KEY is the row's key, or PARENT/CHILD for a child. Put -- before one that starts with -.
FIELD is a name, or a path such as address.country or lines[4].price.

Options:
  --json        Print JSON

Exit code:
  0  The row was shown
  1  The key or the field is unknown, the row's history was not kept, or something
     could not be read
  2  The file could not be used`;

/**
 * @param {string[]} operands
 * @param {Flags} flags
 */
function run([file, key, field, ...more], { json }) {
  if (!file || key === undefined) throw misuse(`name a journal and a key, as in ${usage}`);
  if (more.length > 0) throw misuse('name one key, and at most one field');
  /** @type {Explanation} */
  const answer = ask(file, (addon, tell) => addon.explainRow(file, key, field ?? null, tell));
  const { row, state, filteredAt, isJournal } = answer;
  const exit = nameProblems(answer, file);
  if (!row || !state) {
    // The row is there, and `nameProblems` has told why it cannot be shown.
    if (!isJournal || answer.unreadable === 0) complain(`${nameOf(file)} ${whyNot(answer, key)}`);
    return EXIT.incomplete;
  }
  if (field !== undefined && row.fields.length === 0) {
    complain(`the row ${key} never had the field ${field}; ${listOf(answer.fieldNames)}`);
    return EXIT.incomplete;
  }
  const palette = paletteFor(process.stdout);
  const ending = isJournal ? fateOf({ state, at: filteredAt }) : undefined;
  // Up to a hundred children would push the one field that was asked for off the screen.
  const shown = field === undefined ? row : { ...row, children: [] };
  if (json) print(asJson(publicExplanation(answer, row)));
  else print(rowText(shown, { isJournal, palette, ending, listsSteps: true }));
  return exit;
}

/**
 * @param {Explanation} explanation
 * @param {string} key
 */
function whyNot({ state, filteredAt, keepsHistory, parentKey }, key) {
  if (parentKey !== null)
    return `has no row with the key ${key}; if that was a child of ${parentKey}, its history was not kept`;
  if (state === null) return `has no row with the key ${key}`;
  const fate = `has the row ${key}, which ${fateOf({ state, at: filteredAt })}`;
  if (state === 'unfinished') return `${fate}, but its run stopped before it was saved; run again`;
  return keepsHistory
    ? `${fate} before the journal began to keep history, so its history was not kept`
    : `${fate}, but its history was not kept; for that, run with keep: 'history'`;
}

/** @param {string[]} names */
function listOf(names) {
  if (names.length === 0) return 'it has no fields';
  const more = names.length - LISTED_FIELDS;
  return `it has ${names.slice(0, LISTED_FIELDS).join(', ')}${more > 0 ? ` and ${figure(more)} more` : ''}`;
}

module.exports = { help, options, run, summary, usage };
