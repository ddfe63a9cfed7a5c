'use strict';

// Usage: npm run bench:moa

const assert = require('node:assert/strict');
const harness = require('../lib/harness.js');
const { byHand, contenders } = require('./contenders.js');

/**
 * @param {any} object
 * @returns {unknown[]}
 */
const objectsIn = (object) => [object, ...Object.values(object).flatMap(objectsIn)];

/** @param {string} name */
async function measure(name) {
  const resolve = await contenders[name]();
  const spread = await harness.time(resolve);
  // Checked once it is hot, since that is the code which was timed.
  assert.equal(JSON.stringify(resolve()), JSON.stringify(byHand()()));
  assert.equal(new Set([resolve(), resolve()].flatMap(objectsIn)).size, 20);
  console.log(JSON.stringify(spread));
}

function compare() {
  harness.printMachine();
  harness.printHeader(['Container', 'Ten transient objects', 'Relative to Moa']);
  let ours;
  for (const name of Object.keys(contenders)) {
    const spread = harness.inFreshProcess(__filename, name);
    ours ??= spread.median;
    harness.printRow([name, harness.formatSpread(spread), `${(spread.median / ours).toFixed(1)}x`]);
  }
}

if (process.argv[2]) measure(process.argv[2]);
else compare();
