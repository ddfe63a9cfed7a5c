'use strict';

const { parseArgs } = require('node:util');

const HELP = `Usage: mnemonica failures FILE [options]

Tells why rows failed. It groups them by step and cause, and finds what the rows of
a group have in common, and which step put it there. It loads none of your code.

FILE is a pipeline's journal, or JSON Lines of snapshots. "-" is standard input.

Options:
  --key KEY     Show one row: its fields after each step, its error and attempts
  --line N      The same for line N, or in a journal for the refused row N
  --all         Print every group and common value, not only the first ones
  --json        Print JSON
  --html PAGE   Also write a page that needs no server and no network
  -h, --help    Print this text
  --version     Print the version

Limits: a line may have 32 MiB, and 127 levels of nesting.
Colour is used on a terminal, unless NO_COLOR is set.

Exit code:
  0  All was read and reported
  1  Some lines could not be read, or no such row was found
  2  Nothing could be reported, or the page could not be written`;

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
  for (const token of parseArgs({ ...options, strict: false, tokens: true }).tokens)
    if (token.kind === 'option' && !Object.hasOwn(OPTIONS, token.name))
      throw misuse(`there is no option ${token.rawName}`);
  try {
    return parseArgs(options);
  } catch (error) {
    throw misuse(/** @type {Error} */ (error).message.replaceAll('\n', ' ').replace(/\.$/, ''));
  }
}

/**
 * @param {ReturnType<typeof parseFlags>} flags
 * @returns the `row` is a key, or as a number a line
 */
function requestOf({ positionals: [command, file, ...more], values }) {
  const { key, line, html, json = false, all = false } = values;
  if (command === undefined) throw misuse('name a command, as in mnemonica failures FILE');
  if (command !== 'failures') throw misuse(`there is no command ${command}, only failures`);
  if (!file) throw misuse('name a journal or a file of snapshots, or - for standard input');
  if (more.length > 0) throw misuse('name one file; to read several of JSON Lines, pipe them to -');
  if ([key, line, html].filter((value) => value !== undefined).length > 1)
    throw misuse('give only one of --key, --line and --html');
  if (line !== undefined && !/^[1-9]\d{0,14}$/.test(line))
    throw misuse(`--line should be a whole number from 1, and is ${line}`);
  if (html === '' || html === '-') throw misuse('--html needs the name of a file');
  return { file, row: line === undefined ? key : Number(line), html, json, all };
}

module.exports = { HELP, parseFlags, requestOf };
