'use strict';

// Usage: npm run example:enrich -- [DOCUMENTS] [--outage SECONDS] [--plain]
// Sends the chunks of generated documents to a mock of a paid API, which limits its rate, is busy
// once, and goes down once. The job is killed twice. `--plain` does it with plain.ts.

const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { ensureInstalled } = require('../../scripts/lib/install.js');
const { readDocuments, split } = require('./documents.js');
const { startApi, vectorOf } = require('./mock-api.js');

/** @typedef {Awaited<ReturnType<typeof startApi>>} Api */

const KILLS = 2;
/** The `concurrency` of both jobs. */
const CALLS_IN_FLIGHT = 4;

const { values, positionals } = parseArgs({
  options: { outage: { type: 'string', default: '5' }, plain: { type: 'boolean' } },
  allowPositionals: true,
});
const [count, outage] = [Number(positionals[0] ?? 3000), Number(values.outage)];
if (!Number.isSafeInteger(count) || count < 300) throw new Error('DOCUMENTS should be 300 or more');
if (!(outage > 0)) throw new Error('--outage should be seconds above 0');

ensureInstalled(__dirname);
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'mnemonica-enrich-'));
process.once('exit', () => fs.rmSync(folder, { recursive: true }));

const documents = [...readDocuments(count)];
const chunkCount = documents.flatMap(split).length;

/**
 * Runs the job until it ends by itself, and makes trouble for it on the way.
 * @param {Api} api
 */
async function runThroughTrouble(api) {
  const args = ['command.ts', values.plain ? 'plain' : 'job', String(count), folder, api.url];
  const start = () =>
    spawn(process.execPath, ['--import', 'tsx', ...args], { cwd: __dirname, stdio: 'inherit' });
  let job = start();
  /** @type {[share: number, news: string, happen: () => void][]} */
  const troubles = [
    [0.2, 'The job is killed', () => job.kill('SIGKILL')],
    [0.4, 'The API answers 429 for a second', () => api.suffer('busy', 1000)],
    [0.55, `The API goes down for ${outage} s`, () => api.suffer('down', 1000 * outage)],
    [0.75, 'The job is killed again', () => job.kill('SIGKILL')],
  ];
  const paidFor = new Set();
  api.onPaid = () => {
    for (const text of api.paid[api.paid.length - 1].texts) paidFor.add(text);
    if (troubles.length === 0 || paidFor.size < troubles[0][0] * chunkCount) return;
    const [[, news, happen]] = troubles.splice(0, 1);
    console.log(`${news}, after ${paidFor.size} chunks.`);
    happen();
  };
  for (let kills = 0; kills < KILLS; kills++) {
    assert.deepEqual(await once(job, 'exit'), [null, 'SIGKILL'], 'the job ended by itself');
    job = start();
  }
  assert.deepEqual(await once(job, 'exit'), [0, null], 'the job failed');
}

function checkIndex() {
  const { DatabaseSync } = require('@photostructure/sqlite');
  const index = new DatabaseSync(path.join(folder, 'index.db'));
  const stored = index.prepare('SELECT id, chunks FROM documents ORDER BY id').all();
  index.close();
  assert.deepEqual(
    stored.map(({ id, chunks }) => [id, JSON.parse(chunks)]),
    documents.map((doc) => [
      doc.id,
      split(doc).map(({ text }) => ({ text, vector: vectorOf(text) })),
    ]),
  );
  console.log(`\nThe index has all ${count} documents, and each chunk has its own vector.`);
}

/** @param {Api} api */
function checkBill({ paid, refused }) {
  const lastCallOf = new Map(paid.flatMap((call) => call.texts.map((text) => [text, call])));
  const lost = paid.filter((call) => call.texts.some((text) => lastCallOf.get(text) !== call));
  assert.ok(lost.length <= KILLS * CALLS_IN_FLIGHT, `${lost.length} calls were paid for again`);
  assert.ok(refused.busy > 0 && refused.down > 0, 'the job missed the trouble');
  console.log(
    `The API answered 429 to ${refused.busy + refused.overRate} calls, and 503 to ${refused.down}.`,
  );
  console.log(`It charged for ${paid.length} calls. The kills cut off ${lost.length} of them.`);
}

/** @param {string} file */
const linesOfCode = (file) =>
  fs.readFileSync(path.join(__dirname, file), 'utf8').match(/^ *[^\s/].*/gm)?.length;

async function main() {
  const api = await startApi({ rate: 20, mostInputs: 50 });
  console.log(`Embedding the ${chunkCount} chunks of ${count} documents:`);
  await runThroughTrouble(api);
  await api.close();
  checkIndex();
  checkBill(api);
  console.log(
    `job.ts has ${linesOfCode('job.ts')} lines of code, and plain.ts ${linesOfCode('plain.ts')}.`,
  );
}

main();
