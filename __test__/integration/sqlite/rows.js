'use strict';

// better-sqlite3 takes named parameters only from a plain object.

const assert = require('node:assert/strict');
const { it } = require('node:test');
const Database = require('better-sqlite3');
const { failsUntilMended, rowsOf, summary, withJournal } = require('../../support/pipeline.js');
const { requireFromRoot } = require('../application/support/library.js');

const { pipeline } = requireFromRoot('mnemonica/pipeline');

const STORES = {
  'a step': (start, insert) => start.step('Stored', (row) => void insert.run(row)),
  'a batch': (start, insert) =>
    start.batch('Stored', (rows) => rows.forEach((row) => insert.run(row)), { size: 2 }),
};

for (const [kind, store] of Object.entries(STORES)) {
  it(`insert.run takes the row of ${kind}, in a run and when it is resumed`, async (t) => {
    const database = new Database(':memory:');
    t.after(() => database.close());
    database.exec('CREATE TABLE orders (id INTEGER, cents INTEGER)');
    const start = pipeline('Order')
      .step('Priced', ({ id }) => ({ cents: 100 * id }))
      .step('Checked', failsUntilMended, { when: ({ id }) => id === 1 });
    const steps = store(start, database.prepare('INSERT INTO orders VALUES (@id, @cents)'));
    const options = withJournal(t);
    assert.deepEqual(await steps.run(rowsOf(3), options), summary(2, 1));
    assert.deepEqual(await steps.resume({ ...options, env: { isMended: true } }), summary(1));
    assert.deepEqual(database.prepare('SELECT * FROM orders').raw().all(), [
      [0, 0],
      [2, 200],
      [1, 100],
    ]);
  });
}
