'use strict';

// Usage: npm run bench:lineage

const harness = require('../lib/harness.js');
const { cases } = require('./cases.js');
const failures = require('./failures.js');

const SIZES = [10_000, 100_000];
const RUNS = 7;

const collect = /** @type {() => void} */ (globalThis.gc);

function heapInUse() {
  collect();
  return process.memoryUsage().heapUsed;
}

/**
 * A run of its own for memory, because collecting garbage first would flatter the times.
 * @param {ReturnType<typeof cases[string]>} prepared
 */
function bytesKept({ run, check }) {
  const before = heapInUse();
  const result = run();
  const kept = heapInUse() - before;
  check(result);
  return kept;
}

/**
 * @param {string} name
 * @param {number} size
 */
function measure(name, size) {
  const prepared = cases[name](size);
  // The small case is repeated, so that both sizes do as much work and pay for their garbage.
  const repeats = Math.max(...SIZES) / size;
  const sample = () => {
    const start = performance.now();
    for (let i = 0; i < repeats; i++) prepared.run();
    return (performance.now() - start) / repeats;
  };
  sample();
  // The compiler may hold an earlier result for a while, which spoils a single reading.
  const bytes = harness.spreadOf(Array.from({ length: 5 }, () => bytesKept(prepared))).median;
  const time = harness.spreadOf(Array.from({ length: RUNS }, sample));
  console.log(JSON.stringify({ time, bytes }));
}

function compare() {
  const counts = SIZES.map((size) => size.toLocaleString('en-US'));
  harness.printMachine();
  harness.printHeader([
    'Utility',
    ...counts.map((count) => `Time, ${count}`),
    'Growth',
    ...counts.map((count) => `Memory, ${count}`),
    'Growth',
  ]);
  for (const name of Object.keys(cases)) {
    const [small, large] = SIZES.map((size) => harness.inFreshProcess(__filename, name, `${size}`));
    harness.printRow([
      `\`${name}\``,
      ...[small, large].map(({ time }) => harness.formatSpread(time, 'ms')),
      `${(large.time.median / small.time.median).toFixed(1)}x`,
      ...[small, large].map(({ bytes }) => `${(bytes / 1e6).toFixed(1)} MB`),
      `${(large.bytes / small.bytes).toFixed(1)}x`,
    ]);
  }
  failures.compare();
}

if (process.argv[2]) measure(process.argv[2], Number(process.argv[3]));
else compare();
