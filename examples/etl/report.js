'use strict';

// Usage: node report.js FOLDER
// Counts the saved failures by step and cause, and tells the history of one that got far.

const { utils } = require('../..'); // 'mnemonica' in your project
const { readFailures } = require('./files.js');
const { Job, loadFailure } = require('./pipeline.js');
const { RATES } = require('./rules.js');

/** @param {any} error */
function describe({ name, message, issues }) {
  return `${name}: ${issues ? `${issues[0].path} ${issues[0].message}` : message}`;
}

/** @param {any} error */
function printHistory(error) {
  const steps = utils.lineage(error);
  console.log(`\nRow ${error.id} failed at ${steps.at(-1)?.type} with ${describe(error)}`);
  for (const [field, [winner, ...earlier] = []] of Object.entries(utils.explain(error)).reverse()) {
    if (winner === undefined || winner.type === 'Job') continue;
    const before = earlier.map(({ type, value }) => `, was ${JSON.stringify(value)} in ${type}`);
    console.log(`  ${field} = ${winner.value}, set by ${winner.type}${before.join('')}`);
  }
}

/** @param {string} folder */
async function main(folder) {
  const job = new Job(RATES, undefined);
  /** @type {Map<string, number>} */
  const counts = new Map();
  let farthest = { error: undefined, length: 0 };
  for await (const saved of readFailures(folder)) {
    const error = loadFailure(saved, job);
    const steps = utils.lineage(error);
    const kind = `${steps.at(-1)?.type.padEnd(28)} ${describe(error)}`;
    counts.set(kind, (counts.get(kind) ?? 0) + 1);
    if (steps.length > farthest.length) farthest = { error, length: steps.length };
  }
  console.log('\nFailures by step and cause:');
  for (const [kind, count] of counts) console.log(`${String(count).padStart(8)}  ${kind}`);
  if (farthest.error) printHistory(farthest.error);
}

main(process.argv[2]);
