'use strict';

const path = require('node:path');
const { utils } = require('mnemonica');
const { createFolder } = require('./consumer.js');

/** The rows `{ id: 0 }`, `{ id: 1 }` and so on. */
const rowsOf = (count, fields) => Array.from({ length: count }, (_, id) => ({ id, ...fields }));

/** The options of a run with a new journal, which is removed when the test `t` ends. */
function withJournal(t, options) {
  return { journal: path.join(createFolder(t), 'journal.db'), key: (row) => row.id, ...options };
}

const summary = (passed, failed = 0, skipped = 0) => ({ passed, failed, skipped });

/** The last part of each type's path in a row's history. */
const historyOf = (row) => utils.lineage(row).map(({ type }) => type.split('.').at(-1));

/** What a promise rejects with. */
function rejectionOf(promise) {
  return promise.then(
    (value) => Promise.reject(new Error(`resolved to ${JSON.stringify(value)}`)),
    (error) => error,
  );
}

/** A step that throws unless `env.isMended`. */
function failsUntilMended(row, { env }) {
  if (!env?.isMended) throw new RangeError('not yet');
}

/** Runs or resumes, and gives the summary with the rows and the failures. */
async function outcomeOf(start, options) {
  const [rows, failures] = [[], []];
  const counts = await start({
    ...options,
    onResult: (row) => rows.push(row),
    onFailure: (failure) => failures.push(failure),
  });
  return { counts, rows, failures };
}

const run = (pipeline, rows, options) => outcomeOf((all) => pipeline.run(rows, all), options);
const resume = (pipeline, options) => outcomeOf((all) => pipeline.resume(all), options);

module.exports = {
  failsUntilMended,
  historyOf,
  rejectionOf,
  resume,
  rowsOf,
  run,
  summary,
  withJournal,
};
