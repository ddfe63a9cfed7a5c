'use strict';

// Usage: node scripts/released/main.js [--all] [PART_OF_A_PATH...]
// Checks that what worked with a release works with today's package. See docs/development.md.

const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { CORRECTED, NOT_API, NOT_RUN, SLOW } = require('../../__test__/released/exceptions.js');
const { writeBundles } = require('../lib/bundles.js');
const { root } = require('../lib/run.js');
const { compileReleasedCode } = require('./declarations.js');
const { LATEST } = require('./releases.js');
const { runReleasedTests } = require('./tests.js');
const { missingSteps, staleEntries, unlistedFailures } = require('./verdict.js');

const { values, positionals: filters } = parseArgs({
  options: { all: { type: 'boolean' } },
  allowPositionals: true,
});

/** @param {string} file */
const isWanted = (file) => filters.length === 0 || filters.some((part) => file.includes(part));

/** @param {string} file */
const isRun = (file) => isWanted(file) && !NOT_RUN.some((start) => file.startsWith(start));

/** @param {string} file */
const mayBeLeft = (file) =>
  !values.all && filters.length === 0 && SLOW.some((start) => file.startsWith(start));

/** @param {import('./verdict.js').Outcome[]} outcomes */
const passedIn = (outcomes) => outcomes.reduce((sum, { passed }) => sum + passed, 0);

async function main() {
  writeBundles();
  const stage = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), 'mnemonica-')));
  process.on('exit', () => fs.rmSync(stage, { recursive: true, force: true }));

  const compiled = await compileReleasedCode(path.join(stage, 'declarations'), isWanted);
  console.log(`Files that compile with no exception: ${passedIn(compiled)} of ${compiled.length}`);
  const { tested, left } = await runReleasedTests(path.join(stage, 'tests'), isRun, mayBeLeft);
  console.log(
    `Tests of ${LATEST.version} that pass: ${passedIn(tested)}, in ${tested.length} files`,
  );
  if (left.length > 0) console.log(`Slow files that npm test runs unedited: ${left.length}`);

  const outcomes = [...compiled, ...tested];
  if (outcomes.length === 0) throw new Error(`No file matches ${filters.join(' or ')}`);
  const exceptions = [...CORRECTED, ...NOT_API];
  const faults = [
    ...unlistedFailures(outcomes, exceptions),
    ...staleEntries(outcomes, exceptions, isWanted),
    ...missingSteps(CORRECTED, fs.readFileSync(path.join(root, 'docs/upgrading.md'), 'utf8')),
  ];
  for (const fault of faults) console.error(`\n${fault}`);
  if (faults.length === 0) return;
  console.error(`\nFaults: ${faults.length}. The list is __test__/released/exceptions.js.`);
  process.exitCode = 1;
}

void main();
