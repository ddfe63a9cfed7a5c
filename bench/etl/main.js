'use strict';

// Usage: npm run bench:etl -- [PATTERN] [RUNS] [ROWS]
// The import of examples/etl beside the same job on plain objects, each in a new process.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { generatePayments } = require('../../examples/etl/generate.js');
const { ensureInstalled } = require('../../scripts/lib/install.js');
const harness = require('../lib/harness.js');
const { inSlices } = require('./in-slices.js');

const EXAMPLE = path.join(__dirname, '../../examples/etl');

/** @type {[title: string, job: string, francsEvery: number][]} */
const CASES = [
  ['SQLite and a journal, 1.5% fail', 'example', 100],
  ['SQLite and a journal, a third fail', 'example', 3],
  ['JSON Lines, no journal, 1.5% fail', 'lines', 100],
  ['JSON Lines, no journal, a third fail', 'lines', 3],
];

const [pattern = '', runs = '5', rows = '300000'] = process.argv.slice(2);

/**
 * Runs both versions of a job, and gives the speed and the CPU time of each.
 * @param {string} job
 * @param {string} folder that has the CSV file
 * @param {number} ratio of the pipeline's time to the other's, as far as it is known
 */
async function measure(job, folder, ratio) {
  const versions = Object.entries({ plain: 1, pipeline: ratio }).map(([version, share]) => {
    const own = path.join(folder, version);
    fs.rmSync(own, { recursive: true, force: true });
    fs.mkdirSync(own);
    fs.linkSync(path.join(folder, 'payments.csv'), path.join(own, 'payments.csv'));
    return { args: [job, version, own], share };
  });
  const options = { cwd: EXAMPLE, execArgv: ['--import', 'tsx'], silent: true };
  const outcomes = await inSlices(path.join(__dirname, 'one-case.ts'), versions, options);
  const [plain, pipeline] = outcomes.map(({ awake, result }) => ({
    ...result,
    speed: (1000 * Number(rows)) / awake,
  }));
  assert.equal(plain.counts.passed + plain.counts.failed, Number(rows));
  assert.deepEqual(pipeline.counts, plain.counts);
  return { plain, pipeline, time: plain.speed / pipeline.speed, cpu: pipeline.cpu / plain.cpu };
}

/** @param {ReturnType<typeof harness.spreadOf>} spread */
const formatRatio = (spread) => harness.formatSpread(spread, 'x').replace(' x', 'x');

async function main() {
  ensureInstalled(EXAMPLE);
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'mnemonica-etl-'));
  process.once('exit', () => fs.rmSync(folder, { recursive: true }));
  harness.printMachine();
  harness.printHeader(['Job', 'Plain objects', 'Pipeline', 'Time', 'CPU time']);
  for (const [title, job, francsEvery] of CASES) {
    if (!new RegExp(pattern).test(title)) continue;
    await generatePayments(folder, Number(rows), francsEvery);
    /** @type {Awaited<ReturnType<typeof measure>>[]} */
    const turns = [];
    while (turns.length < Number(runs))
      turns.push(await measure(job, folder, turns.at(-1)?.time ?? 1));
    for (const { plain } of turns) assert.deepEqual(plain.counts, turns[0].plain.counts);
    const spreadOf = (/** @type {(turn: typeof turns[0]) => number} */ figure) =>
      harness.spreadOf(turns.map(figure));
    harness.printRow([
      title,
      harness.formatSpread(
        spreadOf(({ plain }) => plain.speed),
        'rows/s',
      ),
      harness.formatSpread(
        spreadOf(({ pipeline }) => pipeline.speed),
        'rows/s',
      ),
      formatRatio(spreadOf(({ time }) => time)),
      formatRatio(spreadOf(({ cpu }) => cpu)),
    ]);
  }
}

main();
