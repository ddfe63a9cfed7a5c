'use strict';

// Whether `mnemonica explain` slows down as the journal grows.

const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { spreadOf } = require('../../lib/harness.js');
const { newJournal, sizeOf } = require('../measure.js');
const { CONCURRENCY: concurrency, STEPS, key, pipelineOf, rowsOf } = require('../work.js');

/** @import { Case, Table } from './index.js' */

const COMMAND = require.resolve('../../../bin/mnemonica.js');
const KEYS_ASKED = 15;

/** @type {(count: number) => Case} */
const explainIn = (count) => async (place) => {
  const journal = newJournal(place.folder);
  await pipelineOf(STEPS).run(rowsOf(count), { concurrency, key, journal, keep: 'history' });
  const times = Array.from({ length: KEYS_ASKED }, (_, at) => {
    const id = String(Math.floor(((at + 0.5) * count) / KEYS_ASKED));
    const start = performance.now();
    const output = execFileSync(process.execPath, [COMMAND, 'explain', journal, id, 'total']);
    const milliseconds = performance.now() - start;
    assert.match(String(output), /Summed/);
    return milliseconds;
  });
  return { milliseconds: spreadOf(times).median, size: sizeOf(journal) / 2 ** 20 };
};

/** @type {Table} */
const explain = {
  title: '`mnemonica explain`',
  runs: 1,
  columns: { milliseconds: ["Time, with Node's start", 'ms'], size: ['Journal', 'MB'] },
  cases: { '30,000 rows': explainIn(30_000), '3,000,000 rows': explainIn(3_000_000) },
};

module.exports = { explain };
