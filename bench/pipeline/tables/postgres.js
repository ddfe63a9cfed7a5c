'use strict';

// An import into a local Postgres. Every case sends the same statements, one at a time.

const assert = require('node:assert/strict');
const { measure, newJournal, sizeOf } = require('../measure.js');
const { assign, spread } = require('../plain.js');
const { STEPS, TOTAL_OF_A_ROW, key, pipelineOf, rowsOf } = require('../work.js');

/** @import { Case, Table } from './index.js' */

/** @typedef {(rows: any[]) => Promise<void>} Insert */
/** @typedef {(count: number, insert: Insert, journal: string) => Promise<unknown>} Import */

const ROWS = 100_000;
const ROWS_A_STATEMENT = 500;

const COLUMNS = { id: 'text', email: 'text', account: 'int', euros: 'float8', total: 'float8' };
const ARRAYS = Object.values(COLUMNS).map((type, at) => `$${at + 1}::${type}[]`);
const INSERT = `INSERT INTO payments SELECT * FROM unnest(${ARRAYS})`;
const CREATE = `DROP TABLE IF EXISTS payments; CREATE TABLE payments (
  ${Object.entries(COLUMNS).map((column) => column.join(' '))}, PRIMARY KEY (id))`;

/** @type {(finish: (row: object) => object) => Import} */
const loop = (finish) => async (count, insert) => {
  const rows = [];
  for (const row of rowsOf(count))
    if (rows.push(finish(row)) === ROWS_A_STATEMENT) await insert(rows.splice(0));
  if (rows.length > 0) await insert(rows);
};

/** @type {(options?: object) => Import} */
function ours(options) {
  const payments = pipelineOf(STEPS).batch(
    'Stored',
    (/** @type {any[]} */ rows, /** @type {{ env: Insert }} */ { env }) => env(rows),
    { size: ROWS_A_STATEMENT, checkpoint: true },
  );
  return (count, env, journal) => payments.run(rowsOf(count), { env, key, journal, ...options });
}

/** @type {(load: Import, how?: { isRepeated: boolean }) => Case} */
const timed = (load, how) => async (place) => {
  const { Client } = require('pg');
  const client = new Client({ host: '127.0.0.1', port: place.postgres, user: 'postgres' });
  await client.connect();
  /** @type {Insert} */
  const insert = async (rows) => {
    const values = Object.keys(COLUMNS).map((name) => rows.map((row) => row[name]));
    await client.query({ name: 'insert', text: INSERT, values });
  };
  await client.query(CREATE);
  await load(ROWS / 10, insert, newJournal(place.folder));
  await client.query(`${CREATE}; CHECKPOINT`);

  const journal = newJournal(place.folder);
  // The primary key would refuse a row that the second run sent again.
  if (how?.isRepeated) await load(ROWS, insert, journal);
  /** @type {any} */
  let summary;
  const figures = await measure(ROWS, async () => (summary = await load(ROWS, insert, journal)));
  assert.ok(!summary?.failed);
  const { rows } = await client.query('SELECT count(*)::int, sum(total) FROM payments');
  assert.deepEqual(rows, [{ count: ROWS, sum: ROWS * TOTAL_OF_A_ROW }]);
  await client.end();
  return { ...figures, kept: sizeOf(journal) / ROWS || undefined };
};

/** @type {Table} */
const postgres = {
  title: '100,000 rows into Postgres, 500 a statement',
  runs: 3,
  servers: ['postgres'],
  columns: {
    speed: ['Speed', 'rows/s'],
    cpu: ["Node's CPU time a row", 'µs'],
    kept: ['Journal, a row', 'bytes'],
  },
  baselines: ['A loop with spread', 'A loop with Object.assign'],
  cases: {
    'A loop with spread': timed(loop(spread)),
    'A loop with Object.assign': timed(loop(assign)),
    'Pipeline with a journal': timed(ours()),
    'Pipeline with kept history': timed(ours({ keep: 'history' })),
    'Again, with nothing changed': timed(ours({ keep: 'history', rerun: 'changed' }), {
      isRepeated: true,
    }),
  },
};

module.exports = { postgres };
