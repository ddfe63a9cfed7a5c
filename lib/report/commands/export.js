'use strict';

// `mnemonica export`. The addon writes the rows; this tells what they lack.

const { misuse } = require('../arguments.js');
const { counted } = require('../text.js');
const { EXIT, ask, complain, nameOf, nameProblems } = require('./io.js');

/** @import { Exported } from '../../native/journal.js' */

/** Progress would land in the middle of the rows, if those go to the terminal too. */
const NOWHERE = { isTTY: false, write: () => true };

const summary = 'Print the rows that passed, as JSON Lines';
const usage = 'mnemonica export FILE';
/** @type {string[]} */
const options = [];
const help = `Prints the last fields of each row that passed, as one line of JSON. Each row comes
once, however often the job was killed. It loads none of your code.

FILE is the journal of a pipeline that ran with keep: 'history'.

Exit code:
  0  Every row that has passed was printed. If the job is not finished, or a value
     could not be saved, a warning says so
  1  Some rows are missing: their history was not kept, or could not be read
  2  The file could not be used, or the output could not be written`;

/** @param {string[]} operands */
function run([file, ...more]) {
  if (!file) throw misuse(`name a journal, as in ${usage}`);
  if (more.length > 0) throw misuse('name one journal; to write a file, add > FILE');
  const progress = process.stdout.isTTY ? NOWHERE : process.stderr;
  /** @type {Exported} */
  const exported = ask(file, (addon, tell) => addon.exportRows(file, tell), progress);
  if (exported.isClosed) return EXIT.done;
  const exit = nameProblems(exported, file);
  for (const warning of warningsOf(exported)) complain(`${nameOf(file)}: ${warning}`);
  return exported.withoutHistory > 0 ? EXIT.incomplete : exit;
}

/** @param {Exported} exported */
function warningsOf({ withoutHistory, firstWithoutHistory, withUnsaved, keepsHistory, complete }) {
  const reason = keepsHistory
    ? 'before the journal began to keep history'
    : "without keep: 'history'";
  const warnings = [
    withoutHistory > 0 &&
      `left out ${counted(withoutHistory)} that passed ${reason}, such as ${firstWithoutHistory}`,
    withUnsaved > 0 &&
      `${counted(withUnsaved, 'row lacks', 'rows lack')} a value that could not be saved; give its class a codec`,
    complete === false && 'the last run has not read its whole source, so more rows may come',
  ];
  return warnings.flatMap((warning) => warning || []);
}

module.exports = { help, options, run, summary, usage };
