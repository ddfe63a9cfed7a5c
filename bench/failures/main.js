'use strict';

// Usage: npm run bench:failures -- [ROWS...]
// Times `mnemonica failures` beside jq, which must be on the path, and takes its peak memory.

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { printHeader, printMachine, printRow, spreadOf } = require('../lib/harness.js');
const { allDifferent, fewCauses, writeFailures } = require('./inputs.js');

const SIZES = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [100_000, 1_000_000];
const RUNS = Number(process.env.RUNS ?? 3);
const INPUTS = { 'Three causes': fewCauses, 'All different': allDifferent };

/** Only counts by step and message, as it reads. */
const JQ_PROGRAM = `reduce (inputs | .steps[.instances] | .type + " " + .error.value.message) as $cause
  ({}; .[$cause] += 1) | add`;

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'mnemonica-bench-'));
process.once('exit', () => fs.rmSync(folder, { recursive: true }));
const [file, page] = ['failures.jsonl', 'page.html'].map((name) => path.join(folder, name));

/**
 * The median seconds of a whole process, and the output of the last one.
 * @param {string} program
 * @param {string[]} args
 */
function measure(program, args) {
  const runs = Array.from({ length: RUNS }, () => {
    const start = performance.now();
    const ended = spawnSync(program, args, { encoding: 'utf8', maxBuffer: 2 ** 26 });
    assert.equal(ended.status, 0, ended.error ?? ended.stderr);
    return { ...ended, seconds: (performance.now() - start) / 1000 };
  });
  return { ...runs[RUNS - 1], seconds: spreadOf(runs.map((run) => run.seconds)).median };
}

/**
 * @param {number} rows
 * @param {string[]} flags
 */
function ours(rows, ...flags) {
  const node = ['--require', require.resolve('./peak-memory.js')];
  const command = [require.resolve('../../bin/mnemonica.js'), 'failures', file, '--json', ...flags];
  const { seconds, stdout, stderr } = measure(process.execPath, [...node, ...command]);
  assert.equal(JSON.parse(stdout).total, rows);
  const kilobytes = Number(stderr.trim().split('\n').at(-1));
  return { seconds, text: `${seconds.toFixed(2)} s, ${Math.round(kilobytes / 1000)} MB` };
}

/** @type {(name: string, digits: number) => string} */
const sizeOf = (name, digits) => `${(fs.statSync(name).size / 1e6).toFixed(digits)} MB`;

async function main() {
  printMachine();
  console.log(measure('jq', ['--version']).stdout.trim());
  printHeader(['Failures', 'File', 'jq', 'Ours', 'Faster', 'With `--html`', 'Page']);
  for (const [name, faultOf] of Object.entries(INPUTS)) {
    for (const rows of SIZES) {
      await writeFailures(file, rows, faultOf);
      const jq = measure('jq', ['--null-input', JQ_PROGRAM, file]);
      assert.equal(Number(jq.stdout), rows);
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
