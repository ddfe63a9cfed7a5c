'use strict';

// Asks the addon what the commands ask it, without a process for each question.

const { pipeline } = require('mnemonica/pipeline');
const { withJournal } = require('./pipeline.js');

const addon = require('../../lib/native/load-journal.js')();

const quiet = () => {};
const reportOn = (file) => JSON.parse(addon.summarizeFailures(file, true, quiet));
const rowsAt = (file, keyOrLine) => JSON.parse(addon.findRows(file, keyOrLine, quiet)).rows;
const explained = (file, key, field) => JSON.parse(addon.explainRow(file, key, field, quiet));

/** The file of a journal in which `steps` have run over `rows`. */
async function journalAfter(t, steps, rows, options) {
  const all = withJournal(t, options);
  await steps.run(rows, all);
  return all.journal;
}

/** The report on a pipeline whose one step is `fn`. A row's key is its index, unless it has an `id`. */
async function reportAfter(t, fn, rows, options) {
  const numbered = rows.map((row, id) => ({ id, ...row }));
  return reportOn(await journalAfter(t, pipeline('Row').step('Step', fn), numbered, options));
}

/** Each group as its count and its message, with the innermost cause if it has one. */
const causesIn = ({ groups }) =>
  groups.map(({ count, message, cause }) => `${count} ${cause ? `← ${cause.message}` : message}`);

module.exports = {
  causesIn,
  explained,
  journalAfter,
  pipeline,
  reportAfter,
  reportOn,
  rowsAt,
};
