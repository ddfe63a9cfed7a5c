'use strict';

// Usage: node import.js FOLDER
// Takes payments.csv to ledger.jsonl, and saves each row that fails in failures.jsonl.

const { JsonLines, Ledger, readPayments } = require('./files.js');
const { Job, saveFailure } = require('./pipeline.js');
const { RATES } = require('./rules.js');

const PROGRESS_EVERY = 50_000;

/**
 * @param {string} folder
 * @param {(rows: number) => void} [onRow]
 */
async function importPayments(folder, onRow) {
  const ledger = new Ledger(folder, 1000);
  const failures = new JsonLines(folder, 'failures.jsonl');
  /** @type {any} */
  const job = new Job(RATES, ledger);
  for await (const record of readPayments(folder)) {
    try {
      await job.Row(record).Valid().Priced().Stored();
    } catch (error) {
      await failures.append(saveFailure(error, job));
    }
    onRow?.(ledger.count + failures.count);
  }
  await Promise.all([ledger.close(), failures.close()]);
  return { stored: ledger.count, failed: failures.count };
}

/** @param {string} folder */
async function main(folder) {
  const start = performance.now();
  /** @param {number} rows */
  const speedAt = (rows) => `${Math.round((1000 * rows) / (performance.now() - start))} rows/s`;
  const { stored, failed } = await importPayments(folder, (rows) => {
    if (rows % PROGRESS_EVERY !== 0) return;
    const megabytes = Math.round(process.memoryUsage.rss() / 1e6);
    console.log(`${String(rows).padStart(8)} rows, ${speedAt(rows)}, ${megabytes} MB resident`);
  });
  console.log(`Imported: ${stored} stored, ${failed} failed, ${speedAt(stored + failed)}`);
}

if (require.main === module) main(process.argv[2]);

module.exports = { importPayments };
