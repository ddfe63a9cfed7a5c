'use strict';

// Usage: npm run bench:failures -- [ROWS...]
// Times `mnemonica failures` beside jq, which must be on the path, and takes its peak memory.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { printHeader, printMachine, printRow } = require('../lib/harness.js');
const { allDifferent, fewCauses, manyValues, writeFailures } = require('./inputs.js');
const { measure, measureCommand } = require('./measure.js');

const SIZES = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [100_000, 1_000_000];
const INPUTS = {
  'Three causes': fewCauses,
  'One cause, 1,000 values': manyValues,
  'All different': allDifferent,
};

/**
 * Only counts by step and message. Counting inside jq 1.6, with `reduce`, takes minutes once the
 * messages differ, because it copies its table for each line.
 */
const JQ_SCRIPT = `jq --raw-output '.steps[.instances] | .type + " " + .error.value.message' "$1" |
  sort | uniq -c`;

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'mnemonica-bench-'));
process.once('exit', () => fs.rmSync(folder, { recursive: true }));
const [file, page] = ['failures.jsonl', 'page.html'].map((name) => path.join(folder, name));

/**
 * @param {number} rows
 * @param {string[]} flags
 */
function ours(rows, ...flags) {
  const measured = measureCommand(['failures', file, '--json', ...flags]);
  assert.equal(JSON.parse(measured.stdout).total, rows);
  return measured;
}

/** @type {(name: string, digits: number) => string} */
const sizeOf = (name, digits) => `${(fs.statSync(name).size / 1e6).toFixed(digits)} MB`;

async function main() {
  printMachine();
  console.log(measure('jq --version').stdout.trim());
  printHeader(['Failures', 'File', 'jq', 'Ours', 'Faster', 'With `--html`', 'Page']);
  for (const [name, faultOf] of Object.entries(INPUTS)) {
    for (const rows of SIZES) {
      await writeFailures(file, rows, faultOf);
      const jq = measure(JQ_SCRIPT, file);
      const counts = jq.stdout.trim().split('\n');
      assert.equal(
        counts.reduce((sum, line) => sum + parseInt(line), 0),
        rows,
      );
      const plain = ours(rows);
      printRow([
        `${name}, ${rows.toLocaleString('en-US')}`,
        sizeOf(file, 0),
        `${jq.seconds.toFixed(2)} s`,
        plain.text,
        `${(jq.seconds / plain.seconds).toFixed(1)}x`,
        ours(rows, '--html', page).text,
        sizeOf(page, 1),
      ]);
    }
  }
}

main();
