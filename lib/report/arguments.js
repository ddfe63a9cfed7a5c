'use strict';

const { parseArgs } = require('node:util');

/** @typedef {ReturnType<typeof parseFlags>['values']} Flags */

/** Those of all commands, since an option may come before the command's name. */
const OPTIONS = /** @type {const} */ ({
  key: { type: 'string' },
  line: { type: 'string' },
  all: { type: 'boolean' },
  json: { type: 'boolean' },
  html: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean' },
});

/** @param {string} problem */
const misuse = (problem) => new Error(`${problem}; see mnemonica --help`);

/** @param {string[]} args */
function parseFlags(args) {
  const options = { args, options: OPTIONS, allowPositionals: true };
  for (const token of parseArgs({ ...options, strict: false, tokens: true }).tokens) {
    if (token.kind !== 'option' || Object.hasOwn(OPTIONS, token.name)) continue;
    if (token.rawName.startsWith('--')) throw misuse(`there is no option ${token.rawName}`);
    throw misuse(
      `there is no option ${args[token.index]}; if it is a key or a file, put -- before it`,
    );
  }
  try {
    return parseArgs(options);
  } catch (error) {
    throw misuse(/** @type {Error} */ (error).message.replaceAll('\n', ' ').replace(/\.$/, ''));
  }
}

module.exports = { misuse, parseFlags };
