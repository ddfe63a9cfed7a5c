'use strict';

// Usage: node one-case.js TITLE PLACE [ROWS]
// Times one contender after a warm-up of a tenth of its usual rows, and prints the result as JSON.

const assert = require('node:assert/strict');
const CONTENDERS = require('./contenders.js');
const { TOTAL_OF_A_ROW } = require('./work.js');

async function main([title, place, rows] = process.argv.slice(2)) {
  const [setUp, usualCount] = CONTENDERS[title];
  const count = Number(rows ?? usualCount);
  const run = await setUp(JSON.parse(place));
  await run(usualCount / 10);
  const start = performance.now();
  const sum = await run(count);
  const speed = (1000 * count) / (performance.now() - start);
  assert.equal(sum, count * TOTAL_OF_A_ROW);
  const megabytes = process.resourceUsage().maxRSS / 1024;
  // DBOS would keep the process alive.
  process.stdout.write(JSON.stringify({ speed, megabytes }), () => process.exit());
}

main();
