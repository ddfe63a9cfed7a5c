'use strict';

// Puts the page together: the files of `page/`, and the report as the data that its script shows.

const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { paletteOf } = require('./palette.js');
const { reportText } = require('./report-text.js');
const { visible } = require('./text.js');
const { asData, viewOf } = require('./view.js');

/** @import { Report } from '../native/journal.js' */

const MAX_PLAIN_LENGTH = 50_000;

/** The modules that run in the page. Each comes after those that it requires. */
const MODULES = [
  'text.js',
  'shell.js',
  'wording.js',
  ...['query', 'keys', 'search', 'dom', 'steps', 'row', 'card', 'main'].map(
    (it) => `page/${it}.js`,
  ),
];

/**
 * @param {Report} report
 * @param {string} file
 */
function pageOf(report, file) {
  // The page gets shared, so leave out the folders of the machine that made it.
  const name = path.basename(file);
  const view = viewOf(report, name);
  const [script, style] = [bundle(), readSource('page/style.css')];
  const plain = reportText(report, { file: name, palette: paletteOf(false) });
  /** @type {Record<string, string>} */
  const parts = {
    policy: `default-src 'none'; script-src '${hashOf(script)}'; style-src '${hashOf(style)}'`,
    title: asMarkup(visible([view.headline, view.warning].filter(Boolean).join('; '))),
    plain: asMarkup(`${plain.slice(0, MAX_PLAIN_LENGTH)}\n\nWritten ${view.written}`),
    style: `<style>${style}</style>`,
    script: `<script type="application/json" id="view">${asData(view)}</script><script>${script}</script>`,
  };
  const template = readSource('page/index.html');
  return template.replace(/{{(\w+)}}|<!-- (\w+) -->/g, (_, a, b) => parts[a ?? b]);
}

/** One script of all the modules, in which `require` finds a module by its file's name. */
function bundle() {
  const wrapped = MODULES.map((file) => {
    const module = `modules[${JSON.stringify(path.basename(file))}] = {}`;
    return `((module) => {\n${readSource(file)}})(${module});`;
  });
  return [
    'const modules = {};',
    "const require = (file) => modules[file.split('/').at(-1)].exports;",
    ...wrapped,
  ].join('\n');
}

/** @param {string} text */
const asMarkup = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** @param {string} text */
const hashOf = (text) => `sha256-${createHash('sha256').update(text).digest('base64')}`;

/**
 * A browser converts line ends to `\n` before it hashes a script, so do the same.
 * @param {string} name
 */
const readSource = (name) =>
  fs.readFileSync(path.join(__dirname, name), 'utf8').replaceAll('\r\n', '\n');

module.exports = { pageOf };
