'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { FILE_NAMES } = require('./output.js');

/**
 * Decodes a file, and gives an encoder for text to append. Anything but UTF-16 counts as UTF-8.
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
 * @param {string} output
 * @param {string} [inner] the path of a folder in it, with a closing slash
 * @returns {boolean}
 */
function holdsOnlyOutput(output, inner = '') {
  return fs.readdirSync(path.join(output, inner), { withFileTypes: true }).every((entry) => {
    const file = inner + entry.name;
    if (entry.name.startsWith('.') || FILE_NAMES.includes(file)) return true;
    const isOurFolder = entry.isDirectory() && FILE_NAMES.some((it) => it.startsWith(`${file}/`));
    return isOurFolder && holdsOnlyOutput(output, `${file}/`);
  });
}

/**
 * Adds the output folder to the `.gitignore` of `root`, unless that mentions it already, even as
 * `!folder`. A folder outside `root`, or one that holds other files too, is not added.
 * @param {string} root
 * @param {string} output
 */
function ignoreOutput(root, output) {
  const steps = path.relative(root, output).split(path.sep);
  if (steps[0] === '' || steps[0] === '..' || path.isAbsolute(steps.join(path.sep))) return;
  if (!holdsOnlyOutput(output)) return;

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
