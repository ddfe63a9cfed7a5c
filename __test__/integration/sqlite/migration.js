'use strict';

// Kills a process at writes that are spread over a journal's migration. KILLS asks for more.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { it } = require('node:test');
const Database = require('better-sqlite3');
const { createFolder, root, runProgram } = require('../../support/consumer.js');
const { preloading } = require('./support/preloading.js');

const { Journal } = require('../../../lib/native/load-journal.js')();

const KILLS = Number(process.env.KILLS ?? 12);
const onLinux = { skip: process.platform !== 'linux' };

function using(file, options, use) {
  const database = new Database(file, options);
  try {
    return use(database);
  } finally {
    database.close();
  }
}

/** The released journal with 1,500 copies of each row, which is more than SQLite's cache holds. */
function largeFormat1(t) {
  const old = fs.readFileSync(path.join(root, '__test__/pipeline/fixtures/format-1.db'));
  const file = path.join(createFolder(t, { 'old.db': old }), 'old.db');
  using(file, {}, (database) =>
    database.exec(`
      CREATE TEMP TABLE copies AS
        WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers LIMIT 1500)
        SELECT '/' || n AS suffix FROM numbers;
      INSERT INTO keys SELECT key || suffix, state, run FROM copies, keys;
      INSERT INTO saved SELECT NULL, key || suffix, run, step, snapshot, held FROM copies, saved;
      INSERT INTO attempts SELECT NULL, key || suffix, snapshot FROM copies, attempts`),
  );
  return file;
}

const answersIn = (file, queries) =>
  using(file, {}, (database) => queries.map((query) => database.prepare(query).raw().all()));

/** Calls `check` with each file that a kill has left of `bytes`. */
async function afterEachKill(t, bytes, check) {
  const env = preloading(t, 'killing-write.c');
  const script = `const { Journal } = require('./lib/native/load-journal.js')();
    new Journal(process.argv[1], 'Payment', '[]', 'run').close('aborted')`;
  async function open(more) {
    const file = path.join(createFolder(t, { 'journal.db': bytes }), 'journal.db');
    const options = { cwd: root, env: { ...env, ...more } };
    return { file, ...(await runProgram(process.execPath, ['--eval', script, file], options)) };
  }
  const writes = Number((await open()).output);
  for (let kill = 0; kill < KILLS; kill++) {
    const write = 1 + Math.round((kill * (writes - 1)) / (KILLS - 1));
    const { file, status, output } = await open({ KILL_AT_WRITE: write });
    assert.equal(status, 'SIGKILL', output);
    check(file);
  }
}

it('a kill during the migration loses nothing', onLinux, async (t) => {
  const old = largeFormat1(t);
  const expected = answersIn(old, [
    'SELECT key, state FROM keys ORDER BY key',
    `SELECT key, snapshot FROM (SELECT key, 0 AS is_last, id, snapshot FROM attempts
       UNION ALL SELECT key, 1, id, snapshot FROM saved) ORDER BY key, is_last, id`,
    'SELECT position, snapshot FROM refused',
  ]);
  const formats = new Set();
  await afterEachKill(t, fs.readFileSync(old), (file) => {
    const formatOf = (database) => database.pragma('user_version', { simple: true });
    formats.add(using(file, { readonly: true }, formatOf));
    new Journal(file, 'Payment', '[]', 'resume').close('complete');
    const found = answersIn(file, [
      'SELECT key, state FROM keys ORDER BY key',
      'SELECT key, piece FROM logs ORDER BY key, place',
      'SELECT position, piece FROM refused',
    ]);
    assert.deepEqual(found, expected);
  });
  // The kills fell on both sides of the commit.
  assert.deepEqual([...formats], [1, 2]);
});

it('a kill while the file is made leaves one that the next run can use', onLinux, async (t) => {
  await afterEachKill(t, '', (file) => {
    const journal = new Journal(file, 'Payment', '[]', 'run');
    journal.end('a', '{}', null);
    journal.close('complete');
    assert.deepEqual(answersIn(file, ['SELECT key, state FROM keys']), [[['a', 'passed']]]);
  });
});
