'use strict';

// Usage: npm run bench:soak

const assert = require('node:assert/strict');
const { setImmediate: nextTurn } = require('node:timers/promises');
const { liveRegistries } = require('../../lib/native/runtime.js');
const harness = require('../lib/harness.js');
const { workloads } = require('./workloads.js');

const PARTS = 5;
const SAMPLES_PER_PART = 100;

/**
 * Gives the highest RSS of each part of the run. RSS rises and falls with the garbage collector,
 * which is left to itself here, so a single reading would say little.
 * @param {import('./workloads.js').Workload} workload
 */
async function peaksOf({ count, batch, hookCallsPerStep, prepare }) {
  let hookCalls = 0;
  const step = prepare(() => void hookCalls++);
  const stepsPerPart = count / PARTS;
  const peaks = Array(PARTS).fill(0);
  for (let index = 0; index < count; index++) {
    step(index);
    if (index % (stepsPerPart / SAMPLES_PER_PART) === 0) {
      const part = Math.floor(index / stepsPerPart);
      peaks[part] = Math.max(peaks[part], process.memoryUsage.rss());
    }
    if ((index + 1) % batch === 0) await nextTurn();
  }
  assert.equal(hookCalls, count * hookCallsPerStep);
  return peaks;
}

/** @param {string} name */
async function soak(name) {
  const entriesAtStart = liveRegistries();
  const peaks = await peaksOf(workloads[name]);
  for (let turn = 0; turn < 10; turn++) {
    globalThis.gc?.();
    await nextTurn();
  }
  console.log(JSON.stringify({ peaks, entriesLeft: liveRegistries() - entriesAtStart }));
}

function report() {
  const parts = Array.from({ length: PARTS }, (_, part) => `to ${(100 * (part + 1)) / PARTS}%`);
  harness.printMachine();
  harness.printHeader(['Highest RSS', 'Count', ...parts, 'Native entries left']);
  for (const [name, { title, count }] of Object.entries(workloads)) {
    const { peaks, entriesLeft } = harness.inFreshProcess(__filename, name);
    const sizes = peaks.map((/** @type {number} */ bytes) => `${Math.round(bytes / 2 ** 20)} MiB`);
    harness.printRow([title, count.toLocaleString('en-US'), ...sizes, String(entriesLeft)]);
  }
}

if (process.argv[2]) soak(process.argv[2]);
else report();
