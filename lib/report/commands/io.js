'use strict';

// What the commands share: asking the addon, and printing.

const loadAddon = require('../../native/load-journal.js');
const { withProgress } = require('../progress.js');
const { counted, visible } = require('../text.js');

/** @import { OnProgress } from '../progress.js' */

const EXIT = { done: 0, incomplete: 1, failed: 2 };

/** @param {string} file */
const nameOf = (file) => (file === '-' ? 'standard input' : file);

/** @param {string} text */
const print = (text) => process.stdout.write(`${text}\n`);

/** @param {string[]} lines */
const complain = (...lines) =>
  process.stderr.write(`mnemonica: ${lines.map(visible).join('\n')}\n`);

/**
 * Gives the addon's answer, which it sends as JSON.
 * @param {string} file
 * @param {(addon: ReturnType<typeof loadAddon>, progress: OnProgress) => string} question
 * @param {Parameters<typeof withProgress>[1]} [progressStream]
 */
function ask(file, question, progressStream) {
  const addon = loadAddon();
  try {
    return JSON.parse(withProgress((progress) => question(addon, progress), progressStream));
  } catch (error) {
    const { code, message } = /** @type {NodeJS.ErrnoException} */ (error);
    // Any other message is about the file, and goes on from its name.
    throw code === 'UNWRITABLE_OUTPUT' ? error : new Error(`${nameOf(file)} ${message}`);
  }
}

/**
 * Names what could not be read, and gives the exit code for that.
 * @param {{ problems: string[], unreadable: number }} answer
 * @param {string} file
 */
function nameProblems({ problems, unreadable }, file) {
  for (const problem of problems) complain(`${nameOf(file)}: ${problem}`);
  const more = unreadable - problems.length;
  if (more > 0) complain(`${nameOf(file)}: ${counted(more, 'more line')} cannot be read`);
  return unreadable > 0 ? EXIT.incomplete : EXIT.done;
}

module.exports = { EXIT, ask, complain, nameOf, nameProblems, print };
