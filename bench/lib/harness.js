'use strict';

const { execFileSync } = require('node:child_process');
const os = require('node:os');

/** @typedef {{ median: number, low: number, high: number }} Spread the median and the quartiles */

/**
 * @param {number[]} samples
 * @returns {Spread}
 */
function spreadOf(samples) {
  const sorted = [...samples].sort((a, b) => a - b);
  /** @param {number} share */
  const at = (share) => sorted[Math.round((sorted.length - 1) * share)];
  return { median: at(0.5), low: at(0.25), high: at(0.75) };
}

/**
 * Times one call of `operation` in nanoseconds, with mitata. A sample is a batch of calls that
 * lasts about 20 ms, so the garbage collection that an operation causes counts against it.
 * @param {() => unknown} operation its result is consumed, and awaited if it is a promise
 * @returns {Promise<Spread>}
 */
async function time(operation) {
  const { measure, do_not_optimize: consume } = await import('mitata');
  const first = operation();
  const isAsync = first instanceof Promise;
  await first;

  let calls = 1;
  const batch = isAsync
    ? async () => {
        for (let i = 0; i < calls; i++) consume(await operation());
      }
    : () => {
        for (let i = 0; i < calls; i++) consume(operation());
      };
  for (; ; calls *= 2) {
    const start = performance.now();
    await batch();
    if (performance.now() - start >= 20) break;
  }
  const { samples } = await measure(batch, { min_cpu_time: 800e6, min_samples: 9 });
  return spreadOf(samples.map((nanoseconds) => nanoseconds / calls));
}

/**
 * Runs a case in a process of its own, so that it inherits no inline caches and no garbage.
 * @param {string} script prints its result as JSON
 * @param {string[]} args
 */
function inFreshProcess(script, ...args) {
  const command = ['--expose-gc', script, ...args];
  return JSON.parse(execFileSync(process.execPath, command, { encoding: 'utf8' }));
}

/**
 * @param {Spread} spread
 * @param {string} [unit]
 */
function formatSpread({ median, low, high }, unit = 'ns') {
  const figure = median.toLocaleString('en-US', { maximumSignificantDigits: 3 });
  return `${figure} ${unit} ±${Math.round((50 * (high - low)) / median)}%`;
}

/**
 * Prints a row of a Markdown table, ready for the docs.
 * @param {string[]} cells
 */
function printRow(cells) {
  console.log(`| ${cells.join(' | ')} |`);
}

/** @param {string[]} titles */
function printHeader(titles) {
  console.log();
  printRow(titles);
  printRow(titles.map(() => '---'));
}

function printMachine() {
  const cores = `${os.availableParallelism()} cores of ${os.cpus()[0].model}`;
  console.log(`Node ${process.version}, ${process.platform}-${process.arch}, ${cores}`);
}

module.exports = {
  spreadOf,
  time,
  inFreshProcess,
  formatSpread,
  printRow,
  printHeader,
  printMachine,
};
