'use strict';

// Usage: npm run bench:etl -- [PATTERN] [RUNS] [ROWS]
// The import of examples/etl beside the same job on plain objects, in turns, each in a new process.

const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { generatePayments } = require('../../examples/etl/generate.js');
const { ensureInstalled } = require('../../scripts/lib/install.js');
const harness = require('../lib/harness.js');

const EXAMPLE = path.join(__dirname, '../../examples/etl');

/** @type {[title: string, job: string, francsEvery: number][]} */
const CASES = [
  ['SQLite and a journal, 1.5% fail', 'example', 100],
  ['SQLite and a journal, a third fail', 'example', 3],
  ['JSON Lines, no journal, 1.5% fail', 'lines', 100],
  ['JSON Lines, no journal, a third fail', 'lines', 3],
];

const [pattern = '', runs = '5', rows = '300000'] = process.argv.slice(2);

/** @type {(job: string, version: string, folder: string) => any} */
function measure(job, version, folder) {
  const args = ['--import', 'tsx', path.join(__dirname, 'one-case.ts'), job, version, folder];
  const output = execFileSync(process.execPath, args, { cwd: EXAMPLE, stdio: 'pipe' });
  for (const file of fs.readdirSync(folder))
    if (file !== 'payments.csv') fs.rmSync(path.join(folder, file));
  return JSON.parse(String(output));
}

async function main() {
  ensureInstalled(EXAMPLE);
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'mnemonica-etl-'));
  process.once('exit', () => fs.rmSync(folder, { recursive: true }));
  harness.printMachine();
  harness.printHeader(['Job', 'Plain objects', 'Pipeline', 'Time', 'CPU time']);
  for (const [title, job, francsEvery] of CASES) {
    if (!new RegExp(pattern).test(title)) continue;
    await generatePayments(folder, Number(rows), francsEvery);
    const turns = Array.from({ length: Number(runs) }, () =>
      ['plain', 'pipeline'].map((version) => measure(job, version, folder)),
    );
    for (const { counts } of turns.flat()) assert.deepEqual(counts, turns[0][0].counts);
    const spreads = (/** @type {string} */ figure) =>
      [0, 1].map((version) => harness.spreadOf(turns.map((turn) => turn[version][figure])));
    const [speeds, cpus] = [spreads('speed'), spreads('cpu')];
    harness.printRow([
      title,
      ...speeds.map((speed) => harness.formatSpread(speed, 'rows/s')),
      `${(speeds[0].median / speeds[1].median).toFixed(2)}x`,
      `${(cpus[1].median / cpus[0].median).toFixed(2)}x`,
    ]);
  }
}

main();
