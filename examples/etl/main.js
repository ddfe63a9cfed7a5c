'use strict';

// Usage: npm run example:etl -- [ROWS] [--plain]
// Imports a generated CSV, kills that process half way, runs it again, shows what failed (also
// in failures.html), and finishes those rows on corrected rates. `--plain` does it with plain.ts.

const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { parseArgs } = require('node:util');
const { ensureInstalled } = require('../../scripts/lib/install.js');
const { run } = require('../../scripts/lib/run.js');
const { generatePayments } = require('./generate.js');

const { values, positionals } = parseArgs({
  options: { plain: { type: 'boolean' } },
  allowPositionals: true,
});
const rows = Number(positionals[0] ?? 300_000);
if (!Number.isSafeInteger(rows) || rows < 10_000) throw new Error('ROWS should be 10000 or more');

ensureInstalled(__dirname);
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'mnemonica-etl-'));
process.once('exit', () => fs.rmSync(folder, { recursive: true }));

/** @param {'run' | 'resume'} call */
function command(call) {
  return ['--import', 'tsx', 'command.ts', values.plain ? 'plain' : 'job', call, folder];
}

/**
 * Asks the ledger for one row of figures. Gives none while there is no ledger yet.
 * @param {string} columns
 */
function askLedger(columns) {
  const { DatabaseSync } = require('@photostructure/sqlite');
  let ledger;
  try {
    ledger = new DatabaseSync(path.join(folder, 'ledger.db'), { readOnly: true });
    return ledger.prepare(`SELECT ${columns} FROM ledger`).get();
  } catch {
    return {};
  } finally {
    ledger?.close();
  }
}

async function importUntilHalfWay() {
  const child = spawn(process.execPath, command('run'), { cwd: __dirname, stdio: 'inherit' });
  const exit = once(child, 'exit');
  const isHalfWay = () => askLedger('max(entry) AS stored').stored >= rows / 2;
  while (child.exitCode === null && !isHalfWay()) await sleep(10);
  child.kill('SIGKILL');
  assert.deepEqual(await exit, [null, 'SIGKILL'], 'the import ended before it was killed');
  console.log(`\nKilled, with ${askLedger('count(*) AS stored').stored} rows in the ledger.`);
}

function checkLedger() {
  const lines = fs.readFileSync(path.join(folder, 'payments.csv'), 'utf8').trim().split('\n');
  const valid = lines.slice(1).filter((line) => !line.includes('n/a')).length;
  const found = askLedger(
    'count(*) AS entries, count(DISTINCT key) AS keys, sum(writes - 1) AS repeats',
  );
  assert.deepEqual([found.entries, found.keys], [valid, valid]);
  assert.ok(found.repeats <= 500, 'more than one batch was repeated');
  console.log(`\nThe ledger has each of the ${valid} valid payments once.`);
  console.log(`The kill made ${found.repeats} rows go in again, which their keys made harmless.`);
}

async function main() {
  await generatePayments(folder, rows);
  console.log(`Importing ${rows} payments:`);
  await importUntilHalfWay();
  console.log('\nThe same command again:');
  run(process.execPath, command('run'), { cwd: __dirname });
  if (!values.plain) {
    console.log('\nWhat failed:');
    const args = ['failures', 'payments.db', '--html', path.join(__dirname, 'failures.html')];
    run(process.execPath, [require.resolve('../../bin/mnemonica.js'), ...args], { cwd: folder });
  }
  console.log('\nResuming with a rate for CHF:');
  run(process.execPath, command('resume'), { cwd: __dirname });
  checkLedger();
}

main();
