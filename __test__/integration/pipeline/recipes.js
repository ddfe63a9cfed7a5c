'use strict';

// Follows docs/recipes.md as a reader does, and checks what the page says beside each recipe.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { after, before, it } = require('node:test');
const { startApi, vectorOf } = require('../../../examples/enrich/mock-api.js');
const { createConsumer, root, runProgram } = require('../../support/consumer.js');
const { blocksIn } = require('../../support/examples.js');
const { checkTranscript } = require('../../support/transcripts.js');
const { startPostgres } = require('../saving/support/postgres.js');
const { exampleFolder, requirePackage } = require('./support/programs.js');

const { Client } = requirePackage('pg');

const sections = fs.readFileSync(path.join(root, 'docs/recipes.md'), 'utf8').split(/^## /m);
const PACKAGES = { pg: path.join(__dirname, 'packages'), 'csv-parse': exampleFolder('etl') };

let server, client;
before(async () => {
  server = await startPostgres();
  client = new Client(server.connection);
  await client.connect();
});
after(async () => {
  await client?.end();
  server?.stop();
});

const select = async (text) => (await client.query({ text, rowMode: 'array' })).rows;

function databaseUrl() {
  const { user, host, port, database } = server.connection;
  return `postgres://${user}@${host}:${port}/${database}`;
}

/** A program names its file in its first line, and a block of data after its language. */
function fileNameOf({ tag, marks, code }) {
  return tag === 'js' ? /^\/\/ (\S+\.mjs)\n/.exec(code)?.[1] : marks[0];
}

/** Saves the files of the recipe with this title, and plays its commands. */
async function follow(t, title, env) {
  const blocks = blocksIn(sections.find((section) => section.startsWith(`${title}\n`)));
  const files = blocks.filter(fileNameOf).map((block) => [fileNameOf(block), block.code]);
  const folder = createConsumer(t, Object.fromEntries(files));
  for (const [name, owner] of Object.entries(PACKAGES)) {
    const place = path.join('node_modules', name);
    fs.symlinkSync(path.join(owner, place), path.join(folder, place), 'junction');
  }
  await checkTranscript(blocks.find(({ tag }) => tag === 'console').code, folder, env);

  const options = { cwd: folder, env: { ...process.env, ...env } };
  const write = (name, text) => fs.writeFileSync(path.join(folder, name), text);
  return {
    write,
    edit: (name, old, text) =>
      write(name, fs.readFileSync(path.join(folder, name), 'utf8').replace(old, text)),
    prints: (command, text) => checkTranscript(`$ ${command}\n${text}\n`, folder, env),
    node: (...args) => runProgram(process.execPath, args, options),
  };
}

it('the import stores the good rows, and the others once their cause is gone', async (t) => {
  const job = await follow(t, 'Import a CSV into Postgres', { DATABASE_URL: databaseUrl() });
  assert.deepEqual(await select('SELECT * FROM payments ORDER BY id'), [
    ['p1', 'ada@example.com', 1050],
    ['p4', 'di@example.com', 700],
  ]);

  job.edit('payments.csv', 'n/a', '4');
  await job.prints('node import.mjs', '{ passed: 1, failed: 0, skipped: 3 }');
  await client.query('ALTER TABLE payments DROP CONSTRAINT payments_cents_check');
  await job.prints('node import.mjs resume', '{ passed: 1, failed: 0, skipped: 0 }');
  assert.deepEqual(await select('SELECT cents FROM payments ORDER BY id'), [
    [1050],
    [400],
    [-300],
    [700],
  ]);
});

it('the API job waits out a 429 and an outage, and pays once for each text', async (t) => {
  const api = await startApi({ rate: 20, mostInputs: 50 });
  t.after(api.close);
  api.suffer('busy', 1);
  const job = await follow(t, 'Call a rate-limited API', { API_URL: api.url });
  assert.equal(api.refused.busy, 1);

  const added = Array.from({ length: 120 }, (_, i) => ({ id: 2 + i, body: `Text ${i}` }));
  job.edit('documents.json', '[', `${JSON.stringify(added).slice(0, -1)},`);
  api.suffer('down', 200);
  await job.prints('node enrich.mjs', '{ passed: 120, failed: 0, skipped: 1 }');
  assert.ok(api.refused.down > 0);
  await job.prints('node enrich.mjs resume', '{ passed: 0, failed: 0, skipped: 0 }');

  const texts = ['Tea', 'Coffee', ...added.map(({ body }) => body)].sort();
  assert.deepEqual(api.paid.flatMap((call) => call.texts).sort(), texts);
  const { stdout } = await job.node(path.join(root, 'bin/mnemonica.js'), 'export', 'documents.db');
  const chunks = stdout.match(/.+/g).flatMap((line) => JSON.parse(line).chunks);
  assert.deepEqual(
    chunks.sort((a, b) => (a.text < b.text ? -1 : 1)),
    texts.map((text) => ({ text, vector: vectorOf(text) })),
  );
});

it('the sync writes only what has changed, and survives bad lines and a short file', async (t) => {
  const job = await follow(t, 'Sync a table every night', { DATABASE_URL: databaseUrl() });
  const table = () => select('SELECT sku, cents FROM products ORDER BY sku');
  const tuesday = Object.entries({ cup: 400, pot: 3500, spoon: 250, tray: 900 });
  assert.deepEqual(await table(), tuesday);
  // `xmin` is the transaction that last wrote a row.
  const lastWritten = () =>
    select(`SELECT sku FROM products
      WHERE xmin::text::int = (SELECT max(xmin::text::int) FROM products) ORDER BY sku`);
  assert.deepEqual(await lastWritten(), [['pot'], ['spoon']]);

  job.write('short.csv', 'sku,title,price,stock\ncup,Cup,4.00,10\n');
  assert.match((await job.node('sync.mjs', 'short.csv')).output, /MNEMONICA_MAX_MISSING/);
  job.edit('tuesday.csv', 'tray,', 'cup,Mug,1.00,1\ntray,');
  assert.equal((await job.node('sync.mjs', 'tuesday.csv')).status, 1);
  job.edit('tuesday.csv', 'cup,Mug,1.00,1\n', '');
  job.edit('tuesday.csv', '35.00', 'n/a');
  assert.equal((await job.node('sync.mjs', 'tuesday.csv')).status, 1);
  assert.deepEqual(await table(), tuesday);

  job.edit('tuesday.csv', 'n/a', '35.00');
  await job.prints('node sync.mjs tuesday.csv', '{ passed: 1, failed: 0, skipped: 3 }');
  job.edit('sync.mjs', 'Number(row.price)', 'Math.ceil(row.price)');
  job.edit('sync.mjs', 'version: 1', 'version: 2');
  await job.prints('node sync.mjs tuesday.csv', '{ passed: 4, failed: 0, skipped: 0 }');
  assert.deepEqual(await lastWritten(), [['spoon']]);
});
