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
 * The median of the CPU seconds that a command takes, and the output of its last run.
 * @param {string} script for bash
 * @param {string[]} args
 */
function measure(script, ...args) {
  const command = [
    '--norc',
    '-c',
    `TIMEFORMAT='%U %S'; set -o pipefail; time ${script}`,
    'bash',
    ...args,
  ];
  const env = { ...process.env, LC_ALL: 'C' };
  const runs = Array.from({ length: RUNS }, () => {
    const ended = spawnSync('bash', command, { encoding: 'utf8', maxBuffer: 2 ** 26, env });
    assert.equal(ended.status, 0, ended.error ?? ended.stderr);
    const [times, ...lines] = ended.stderr.trim().split('\n').reverse();
    const [user, system] = times.split(' ').map(Number);
    return { stdout: ended.stdout, lastNote: lines[0], seconds: user + system };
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
  const { seconds, stdout, lastNote } = measure('"$@"', process.execPath, ...node, ...command);
  assert.equal(JSON.parse(stdout).total, rows);
  const kilobytes = Number(lastNote);
  return { seconds, text: `${seconds.toFixed(2)} s, ${Math.round(kilobytes / 1000)} MB` };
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
