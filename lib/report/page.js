'use strict';

// Writes the page: the files of `page/`, and the report as the data that its script shows.

const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { diagramOf } = require('./diagram.js');
const { paletteOf, reportText } = require('./terminal.js');
const wording = require('./wording.js');

const { atLeast, figure, visible } = wording;

/** @import { Report, Row } from '../native/journal.js' */
/** @import { View, ViewGroup, ViewRow } from './page/view.js' */

/** Leaves room within 5 MB for the script, the style and the plain text. */
const MAX_DATA_BYTES = 4_500_000;
const MAX_PLAIN_LENGTH = 50_000;
const SHOWN_COMMON = 5;

/**
 * @param {Report} report
 * @param {string} file
 */
function pageOf(report, file) {
  // The page gets shared, so leave out the folders of the machine that made it.
  const name = file === '-' ? 'standard input' : path.basename(file);
  const [script, style] = ['script.js', 'style.css'].map(readSource);
  const plain = reportText(report, { file: path.basename(file), palette: paletteOf(false) });
  /** @type {Record<string, string>} */
  const parts = {
    policy: `default-src 'none'; script-src '${hashOf(script)}'; style-src '${hashOf(style)}'`,
    title: asMarkup(visible(wording.headline(report))),
    plain: asMarkup(plain.slice(0, MAX_PLAIN_LENGTH)),
    style: `<style>${style}</style>`,
    script: `<script type="application/json" id="view">${asData(viewOf(report, name))}</script><script>${script}</script>`,
  };
  return readSource('index.html').replace(/{{(\w+)}}|<!-- (\w+) -->/g, (_, a, b) => parts[a ?? b]);
}

/**
 * @param {Report} report
 * @param {string} source
 * @returns {View}
 */
function viewOf(report, source) {
  const nameOf = wording.stepNamer(report);
  const { steps, idOf } = diagramOf(report);
  /** @type {ViewGroup[]} */
  const groups = report.groups.map((group) => ({
    stepId: idOf(group.path),
    step: nameOf(group.path).slice(-100),
    name: group.name,
    message: group.message.replace(/(?<=^.{400}).+/s, '…'),
    count: group.count,
    countText: atLeast(group) + figure(group.count),
    common: [],
    rows: [],
  }));
  const view = {
    headline: wording.headline(report),
    facts: [...wording.otherCounts(report), wording.cutShort(report) ?? [], source].flat(),
    total: report.total,
    steps,
    groups,
    notes: wording.caveats(report),
    retry: wording.retryCall(report, source),
    samplesPerGroup: report.samplesPerGroup,
    isShortened: false,
  };

  // Every group gets its count. Details are added while there is room, largest group first.
  let room = MAX_DATA_BYTES - bytesOf(view);
  /** @type {<T>(list: T[], item: T) => void} */
  const addIfRoom = (list, item) => {
    const bytes = bytesOf(item) + 1;
    view.isShortened ||= bytes > room;
    if (bytes > room) return;
    list.push(item);
    room -= bytes;
  };
  report.groups.forEach((group, index) => {
    for (const it of group.common.slice(0, SHOWN_COMMON)) {
      const { field, text, isEverywhere } = it;
      const where = `${wording.shareOf(it, group)}, ${wording.originOf(it)}`;
      addIfRoom(groups[index].common, { field, text, where, isEverywhere });
    }
  });
  for (let nth = 0; nth < report.samplesPerGroup; nth++)
    report.groups.forEach(({ samples }, index) => {
      if (samples[nth]) addIfRoom(groups[index].rows, rowOf(samples[nth], report));
    });
  return view;
}

/** @type {(row: Row, report: Report) => ViewRow} */
const rowOf = (row, { journal }) => ({
  ...row,
  label: wording.labelOf(row, journal !== null),
  frames: row.error?.stack.split(/\r?\n/).map((line) => line.trim()) ?? [],
  error: row.error && { ...row.error, stack: '' },
});

/**
 * JSON whose texts are all `visible`, and which cannot end the element that holds it.
 * @param {unknown} data
 */
function asData(data) {
  const json = JSON.stringify(data, (_, it) => (typeof it === 'string' ? visible(it) : it));
  return json.replaceAll('<', '\\u003c');
}

/** @param {unknown} data */
const bytesOf = (data) => Buffer.byteLength(asData(data));

/** @param {string} text */
const asMarkup = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** @param {string} text */
const hashOf = (text) => `sha256-${createHash('sha256').update(text).digest('base64')}`;

/**
 * A browser converts line ends to `\n` before it hashes a script, so do the same.
 * @param {string} name
 */
const readSource = (name) =>
  fs.readFileSync(path.join(__dirname, 'page', name), 'utf8').replaceAll('\r\n', '\n');

module.exports = { pageOf };
