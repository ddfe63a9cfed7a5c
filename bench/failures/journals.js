'use strict';

// Usage: npm run bench:history -- [ROWS...]
// Times the three commands on journals with kept history, and takes their peak memory.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { pipeline } = require('../../entries/pipeline.js');
const { printHeader, printMachine, printRow } = require('../lib/harness.js');
const { measureCommand } = require('./measure.js');

const SIZES = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [30_000, 3_000_000];

/** @typedef {{ id: number, email: string, amount: string, currency: string }} Payment */

/** @type {typeof pipeline<Payment>} */
const pipelineOfPayments = pipeline;
const payments = pipelineOfPayments('Payment')
  .step('Parsed', ({ email, amount }) => ({
    email: email.toLowerCase(),
    cents: Math.round(Number(amount) * 100),
  }))
  .step('Priced', ({ cents, currency }) => {
    if (currency !== 'EUR') throw new RangeError(`no rate for ${currency}`);
    return { euros: cents / 100 };
  });

/**
 * One in a hundred fails.
 * @param {number} rows
 */
function* sourceOf(rows) {
  for (let id = 0; id < rows; id++) {
    const currency = id % 100 === 0 ? 'CHF' : 'EUR';
    yield { id, email: `Buyer${id}@Example.com`, amount: `${id % 1000}.50`, currency };
  }
}

/**
 * @param {string} journal
 * @param {number} rows
 */
async function timeCommands(journal, rows) {
  const key = (/** @type {Payment} */ row) => row.id;
  const { passed, failed } = await payments.run(sourceOf(rows), { journal, key, keep: 'history' });
  const explain = measureCommand(['explain', journal, `${rows - 1}`]);
  assert.match(explain.stdout, new RegExp(`buyer${rows - 1}@`));
  const exported = measureCommand(['export', journal], '| wc -l');
  assert.equal(Number(exported.stdout), passed);
  const failures = measureCommand(['failures', journal, '--json']);
  assert.equal(JSON.parse(failures.stdout).total, failed);
  const size = `${Math.round(fs.statSync(journal).size / 1e6)} MB`;
  printRow([rows.toLocaleString('en-US'), size, explain.text, exported.text, failures.text]);
}

async function main() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'mnemonica-bench-'));
  process.once('exit', () => fs.rmSync(folder, { recursive: true }));
  printMachine();
  printHeader(['Rows', 'Journal', '`explain`', '`export`', '`failures`']);
  for (const rows of SIZES) await timeCommands(path.join(folder, `${rows}.db`), rows);
}

main();
