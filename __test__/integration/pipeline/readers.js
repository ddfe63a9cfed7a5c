'use strict';

// Another copy of SQLite reads the journal, as the manual says that any client can.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { it } = require('node:test');
const { pipeline } = require('mnemonica/pipeline');
const { root, runNode } = require('../../support/consumer.js');
const { failsUntilMended, rowsOf, summary, withJournal } = require('../../support/pipeline.js');
const { exampleFolder, packagesOf } = require('./support/programs.js');

const { DatabaseSync } = packagesOf('etl')('@photostructure/sqlite');

function query({ journal }, sql) {
  const database = new DatabaseSync(journal);
  try {
    return database.prepare(sql).all().map(Object.values);
  } finally {
    database.close();
  }
}

it('during a run, in this process and in another', async (t) => {
  const options = withJournal(t);
  const COUNT = 'SELECT count(*) AS count FROM keys';
  const script = `const { DatabaseSync } = require('@photostructure/sqlite');
    const journal = new DatabaseSync(${JSON.stringify(options.journal)});
    process.stdout.write(String(journal.prepare('${COUNT}').get().count));
    journal.close();`;
  const seen = [];
  async function look() {
    // Each reader closes the file, and must not take itself for its last user.
    const [[here]] = query(options, COUNT);
    seen.push([here, Number((await runNode(exampleFolder('etl'), ['--eval', script])).output)]);
  }
  await pipeline('Row').step('Looked', look, { checkpoint: true }).run(rowsOf(3), options);
  assert.deepEqual(
    seen,
    [0, 1, 2].map((count) => [count, count]),
  );
});

it("by the manual's query, with earlier attempts and the reason that a row is held", async (t) => {
  const options = withJournal(t);
  const define = (start) =>
    start
      .step('Stored', () => {}, { checkpoint: true })
      .step('Sent', failsUntilMended, { attempts: 2 });
  await define(pipeline('Row')).run(rowsOf(1), options);
  await define(pipeline('Row')).resume(options);
  await define(pipeline('Row').step('New', () => {})).resume(options);

  const page = fs.readFileSync(path.join(root, 'docs/formats.md'), 'utf8');
  assert.deepEqual(query(options, /```sql\n(.*?)```/s.exec(page)[1]), [['0', 'Sent', 'not yet']]);
  const attempts = `SELECT logs.key, count(*) FROM logs, json_each(piece, '$.entries')
    WHERE value ->> 'outcome' = 'failed'`;
  assert.deepEqual(query(options, attempts), [['0', 4]]);
  assert.match(query(options, 'SELECT held FROM failures')[0][0], /the checkpoint Stored again/);
});

it('by each view, with the columns that the manual lists', async (t) => {
  const options = withJournal(t);
  const steps = pipeline('Row').step('Sent', ({ id }) => assert.ok(id === 0, 'not sent'));
  await steps.run([...rowsOf(2), { id: 1 }], options);
  const failed = ['1', 'failed', 'Sent', 'AssertionError', 'not sent', null, 0, 1];
  const columns = 'key, state, step, error_name, error_message, held, final, run';
  assert.deepEqual(query(options, `SELECT ${columns} FROM rows`), [
    ['0', 'passed', null, null, null, null, 0, 1],
    failed,
  ]);
  assert.deepEqual(query(options, `SELECT ${columns}, position FROM failures`), [
    [...failed, null],
    ['1', 'refused', null, 'Error', 'an earlier row has the same key, 1', null, 0, 1, 2],
  ]);
  assert.deepEqual(query(options, 'SELECT key, state FROM keys'), [
    ['0', 'passed'],
    ['1', 'failed'],
  ]);
  assert.deepEqual(query(options, 'SELECT kind, ending FROM runs'), [['run', 'complete']]);
});

it('a row without a key is listed once, until a run has read the whole source again', async (t) => {
  const options = withJournal(t);
  const steps = pipeline('Row');
  const mistyped = { ...options, key: (row) => row.ID };
  const refusals = () => query(options, 'SELECT position, run FROM failures');
  for (const source of [rowsOf(2), rowsOf(2), rowsOf(1, { other: true })])
    assert.deepEqual(await steps.run(source, mistyped), summary(0, source.length));
  assert.deepEqual(refusals(), [[0, 3]]);
  await steps.run(rowsOf(2), options);
  assert.deepEqual(refusals(), []);
});
