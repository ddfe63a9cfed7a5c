'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { after, before, it } = require('node:test');
const { pipeline } = require('mnemonica/pipeline');
const { root, runNode } = require('../../support/consumer.js');
const {
  failsUntilMended,
  resume,
  rowsOf,
  run,
  summary,
  withJournal,
} = require('../../support/pipeline.js');
const { startPostgres } = require('../saving/support/postgres.js');
const { requirePackage } = require('./support/programs.js');

const { Client } = requirePackage('pg');
const QueryStream = requirePackage('pg-query-stream');

/** Only ends a test that hangs. */
const PATIENT = { timeout: 60_000 };

let server;
before(async () => (server = await startPostgres()));
after(() => server?.stop());

async function connect(t) {
  const client = new Client(server.connection);
  await client.connect();
  t.after(() => client.end());
  return client;
}

it('only the rows that a constraint refuses fail, and the rest of their batch is stored', async (t) => {
  const client = await connect(t);
  await client.query(
    'CREATE TABLE payments (id int PRIMARY KEY, cents int CHECK (cents >= 0), card text)',
  );
  const refused = [0, 137, 138, 499, 1100];
  const calls = { Priced: 0, Stored: 0 };
  async function insert(rows) {
    calls.Stored++;
    const { rows: entries } = await client.query(
      'INSERT INTO payments SELECT * FROM unnest($1::int[], $2::int[], $3::text[]) RETURNING id',
      ['id', 'cents', 'card'].map((name) => rows.map((row) => row[name])),
    );
    return new Map(entries.map(({ id }) => [String(id), { entry: `E${id}` }]));
  }
  const steps = pipeline('Payment', { omit: ['card'] })
    .step('Priced', ({ id }) => (calls.Priced++, { cents: refused.includes(id) ? -1 : id }))
    .batch('Stored', insert, {
      size: 500,
      checkpoint: true,
      splitIf: (error) => error.code.startsWith('23'),
    });
  const options = withJournal(t);
  const source = rowsOf(1200).map(({ id }) => ({ id, card: `4242-4242-${id}` }));

  const { counts, rows, failures } = await run(steps, source, options);
  assert.deepEqual(counts, summary(1195, 5));
  assert.ok(rows.every(({ id, entry }) => entry === `E${id}`));
  assert.deepEqual(
    failures
      .sort((a, b) => a.id - b.id)
      .map(({ id, originalError: { code, detail } }) => [id, code, detail]),
    refused.map((id) => [id, '23514', `Failing row contains (${id}, -1, 4242-4242-${id}).`]),
  );
  assert.doesNotMatch(fs.readFileSync(options.journal, 'latin1'), /4242-4242/);
  // Halving 500 rows takes nine rounds, of two calls for each bad row.
  assert.ok(calls.Stored <= 3 + 9 * 2 * refused.length, `${calls.Stored} calls`);

  const resumed = await resume(steps, { ...options, patch: () => ({ cents: 0, card: '' }) });
  assert.deepEqual([resumed.counts, calls.Priced], [summary(5), 1200]);
  const { rows: stored } = await client.query('SELECT id, cents FROM payments ORDER BY id');
  assert.deepEqual(
    stored,
    source.map(({ id }) => ({ id, cents: refused.includes(id) ? 0 : id })),
  );
});

it('a failed row that holds an interval keeps its cause, and starts afresh in the next run', async (t) => {
  const client = await connect(t);
  const read = async () =>
    (await client.query("SELECT id, interval '3 days' AS term FROM generate_series(1, 2) id")).rows;
  const warned = t.mock.method(process, 'emitWarning', () => {});
  const steps = pipeline('Loan').step('Due', (row, context) => {
    const { days } = row.term;
    failsUntilMended(row, context);
    return { days };
  });
  const options = withJournal(t);
  assert.deepEqual(await steps.run(await read(), options), summary(0, 2));
  assert.equal(warned.mock.callCount(), 1);
  assert.match(String(warned.mock.calls[0].arguments[0]), /term[^]*codecs/);

  const mended = { ...options, env: { isMended: true } };
  assert.equal((await steps.resume(mended)).passed, 0);
  const report = await runNode(root, ['bin/mnemonica.js', 'failures', options.journal]);
  assert.match(report.output, /RangeError: not yet/);

  const { rows } = await run(steps, await read(), mended);
  assert.deepEqual(
    rows.map(({ id, days }) => [id, days]),
    [
      [1, 3],
      [2, 3],
    ],
  );
});

for (const [title, optionsOf, expected] of [
  [
    'the journal is refused',
    async (t) => {
      const options = withJournal(t);
      await pipeline('Other').run([], options);
      return options;
    },
    /belongs to the pipeline Other/,
  ],
  ['the signal has already aborted', () => ({ signal: AbortSignal.abort() }), /aborted/],
  [
    'the signal aborts halfway',
    () => {
      const controller = new AbortController();
      return { signal: controller.signal, onResult: () => controller.abort() };
    },
    /aborted/,
  ],
]) {
  it(`a cursor is closed, and its client is free, when ${title}`, PATIENT, async (t) => {
    const client = await connect(t);
    const options = await optionsOf(t);
    const cursor = client.query(new QueryStream('SELECT generate_series(1, 100000) AS id'));
    await assert.rejects(
      pipeline('Row')
        .step('Seen', () => {})
        .run(cursor, options),
      expected,
    );
    assert.deepEqual((await client.query('SELECT 1 AS one')).rows, [{ one: 1 }]);
  });
}
