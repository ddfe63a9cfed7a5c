'use strict';

// Usage: npm run example:etl -- [ROWS]
// Imports a generated CSV, tells what failed and why, and finishes those rows in another process.

const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { ensureInstalled } = require('../../scripts/lib/install.js');
const { run } = require('../../scripts/lib/run.js');
const { generatePayments } = require('./generate.js');

async function main() {
  const rows = Number(process.argv[2] ?? 300_000);
  if (!Number.isSafeInteger(rows) || rows < 1) throw new Error('ROWS should be a positive integer');
  ensureInstalled(__dirname);
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'mnemonica-etl-'));
  process.once('exit', () => fs.rmSync(folder, { recursive: true }));
  await generatePayments(folder, rows);
  for (const script of ['import.js', 'report.js', 'retry.js'])
    run(process.execPath, [path.join(__dirname, script), folder]);
}

main();
