'use strict';

// Usage: npm run bench:etl -- [RUNS]
// The import of examples/etl beside the same job on plain objects, in turns, each in a new process.

const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { generatePayments } = require('../../examples/etl/generate.js');
const { ensureInstalled } = require('../../scripts/lib/install.js');
const harness = require('../lib/harness.js');

const ROWS = 300_000;
/** @type {Record<string, string>} */
const JOBS = {
  'Plain objects': './plain.js',
  'Flat collection': '../../examples/etl/import.js',
};

/**
 * @param {string} title
 * @param {string} folder
 */
async function measure(title, folder) {
  const { importPayments } = require(JOBS[title]);
  /** @type {number[]} */
  const heaps = [];
  const [start, cpuBefore] = [performance.now(), process.cpuUsage()];
  const { failed } = await importPayments(folder, (/** @type {number} */ rows) => {
    if (rows !== ROWS / 10 && rows !== ROWS) return;
    globalThis.gc?.();
    heaps.push(process.memoryUsage().heapUsed);
  });
  const speed = (1000 * ROWS) / (performance.now() - start);
  const { user, system } = process.cpuUsage(cpuBefore);
  const [ledger, failures] = ['ledger.jsonl', 'failures.jsonl'].map((name) => {
    const content = fs.readFileSync(path.join(folder, name));
    fs.rmSync(path.join(folder, name));
    return content;
  });
  const outcome = { failed, ledger: createHash('sha256').update(ledger).digest('hex') };
  return { speed, cpu: (user + system) / ROWS, heaps, size: failures.length / failed, outcome };
}

/** @param {number} runs */
async function compare(runs) {
  ensureInstalled(path.join(__dirname, '../../examples/etl'));
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'mnemonica-etl-'));
  process.once('exit', () => fs.rmSync(folder, { recursive: true }));
  await generatePayments(folder, ROWS);
  const titles = Object.keys(JOBS);
  const turns = Array.from({ length: runs }, () =>
    titles.map((title) => harness.inFreshProcess(__filename, title, folder)),
  );
  for (const { outcome } of turns.flat()) assert.deepEqual(outcome, turns[0][0].outcome);

  /**
   * @param {number} job
   * @param {'speed' | 'cpu'} figure
   */
  const spread = (job, figure) => harness.spreadOf(turns.map((turn) => turn[job][figure]));
  harness.printMachine();
  const memory = 'Heap at 30,000 and 300,000 rows';
  harness.printHeader(['Job', 'Speed', 'Time against plain', 'CPU a row', memory, 'A failure']);
  for (const [job, title] of titles.entries()) {
    const { heaps, size } = turns[0][job];
    harness.printRow([
      title,
      harness.formatSpread(spread(job, 'speed'), 'rows/s'),
      `${(spread(0, 'speed').median / spread(job, 'speed').median).toFixed(2)}x`,
      harness.formatSpread(spread(job, 'cpu'), 'µs'),
      heaps.map((/** @type {number} */ bytes) => `${(bytes / 1e6).toFixed(1)} MB`).join(', '),
      `${(size / 1e3).toFixed(1)} kB`,
    ]);
  }
}

const [first = '5', folder] = process.argv.slice(2);
if (folder === undefined) compare(Number(first));
else measure(first, folder).then((result) => console.log(JSON.stringify(result)));
