'use strict';

// The file that `--html` names. A slip such as `--html in.csv` must not cost anyone their data.

const fs = require('node:fs');
const path = require('node:path');

/** A page of ours has one of these in its head. */
const MARKS = [
  '<meta name="generator" content="mnemonica failures" />',
  // The pages of 1.5.0 name no generator. This is the hash of their script.
  "script-src 'sha256-G6UOveAnqoziauVd7m4HXhzMNajeUpzNk68zWoBa0OM='",
];
const HEAD_BYTES = 512;

/**
 * Checks the name before the input is read, which may take long and cannot be repeated on a pipe.
 * @param {string} page
 * @param {string} input
 */
function checkPageName(page, input) {
  if (!fs.existsSync(path.dirname(page)))
    throw new Error(`${page} cannot be written, because its folder does not exist`);
  if (isSameFile(page, input))
    throw new Error(`${page} is the file to be read; give --html another name`);
  checkReplaceable(page);
}

/**
 * @param {string} page
 * @param {string} input
 */
function isSameFile(page, input) {
  if (!fs.existsSync(page) || (input !== '-' && !fs.existsSync(input))) return false;
  // On Windows a file's number is too large for a double, so neighbours would look the same.
  const exactly = { bigint: true };
  const read = input === '-' ? fs.fstatSync(0, exactly) : fs.statSync(input, exactly);
  const written = fs.statSync(page, exactly);
  return read.dev === written.dev && read.ino === written.ino;
}

/** @param {string} page */
function checkReplaceable(page) {
  if (!fs.existsSync(page)) return;
  const stats = fs.statSync(page);
  if (stats.isDirectory()) throw new Error(`${page} cannot be written, because it is a folder`);
  // A device, a pipe or an empty file, such as `mktemp` makes, has nothing to lose.
  if (!stats.isFile() || stats.size === 0) return;
  const head = headOf(page);
  if (!head.startsWith('<!doctype html>') || !MARKS.some((mark) => head.includes(mark)))
    throw new Error(
      `${page} exists, and is no page of mnemonica's; give --html another name, or delete the file`,
    );
}

/** @param {string} file */
function headOf(file) {
  const descriptor = fs.openSync(file, 'r');
  try {
    const bytes = Buffer.alloc(HEAD_BYTES);
    return bytes.toString('utf8', 0, fs.readSync(descriptor, bytes));
  } finally {
    fs.closeSync(descriptor);
  }
}

/**
 * @param {string} page
 * @param {string} html
 */
function writePage(page, html) {
  // The file may have appeared while the input was read.
  checkReplaceable(page);
  try {
    fs.writeFileSync(page, html);
  } catch (error) {
    throw new Error(`${page} cannot be written: ${/** @type {Error} */ (error).message}`);
  }
}

module.exports = { checkPageName, writePage };
