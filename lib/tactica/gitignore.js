'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { FILE_NAMES } = require('./output.js');

/**
 * How a file is saved. Anything but UTF-16 is handled as UTF-8, in which an entry can be appended.
 * @param {Buffer} bytes
 */
function codecOf(bytes) {
  const isBigEndian = bytes[0] === 0xfe || bytes[0] === 0;
  if (!isBigEndian && bytes[0] !== 0xff && bytes[1] !== 0) {
    return { text: bytes.toString(), encode: (/** @type {string} */ text) => Buffer.from(text) };
  }
  /** @param {Buffer} units */
  const inOrder = (units) => (isBigEndian ? units.swap16() : units);
  return {
    text: inOrder(Buffer.from(bytes.subarray(0, bytes.length & ~1))).toString('utf16le'),
    encode: (/** @type {string} */ text) => inOrder(Buffer.from(text, 'utf16le')),
  };
}

/**
 * Adds the output folder to the `.gitignore` of `root`, unless that mentions it already, if only
 * as `!folder`. A folder that lies elsewhere, or holds other files too, is not ours to ignore.
 * @param {string} root
 * @param {string} output
 */
function ignoreOutput(root, output) {
  const steps = path.relative(root, output).split(path.sep);
  if (steps[0] === '' || steps[0] === '..' || path.isAbsolute(steps.join(path.sep))) return;
  const isOurs = (/** @type {string} */ name) => FILE_NAMES.includes(name) || name.startsWith('.');
  if (!fs.readdirSync(output).every(isOurs)) return;

  const file = path.join(root, '.gitignore');
  const { text, encode } = codecOf(fs.existsSync(file) ? fs.readFileSync(file) : Buffer.of());
  const entry = steps.join('/').replace(/[\\*?[]|^[#!]/g, '\\$&');
  const mentioned = text
    .split(/[\r\n]+/)
    .map((line) => line.trim().replace(/^!?(\*\*)?\/?|\/?\**$/g, ''));
  if (mentioned.some((folder) => `${entry}/`.startsWith(`${folder}/`))) return;
  const newline = text.includes('\r\n') ? '\r\n' : '\n';
  const lead = text === '' || text.endsWith('\n') ? '' : newline;
  fs.appendFileSync(file, encode(`${lead}${entry}/${newline}`));
}

module.exports = { ignoreOutput };
