'use strict';

// What could wear out or end a WebAssembly instance, which cannot unwind.

const assert = require('node:assert/strict');
const path = require('node:path');
const { it } = require('node:test');
const { root } = require('../support/consumer.js');
const { succeed } = require('../support/hazards.js');

async function run(scenario) {
  const fixture = path.join(__dirname, 'fixtures', 'instance.js');
  return JSON.parse(await succeed(root, ['--expose-gc', fixture, scenario]));
}

it('more panics than its stack could lose frames to all name their cause', async () => {
  assert.deepEqual(await run('manyPanics'), ['again']);
});

it("overflows of JavaScript's stack in hooks leave it usable", async () => {
  assert.deepEqual(await run('overflows'), { errors: ['RangeError'], defined: 200 });
});

it('it still works after `beforeExit`', async () => {
  assert.equal(await run('beforeExit'), 'Late');
});

it('a dropped collection gives its entry back', async () => {
  assert.deepEqual(await run('dropped'), { whileHeld: 100, afterwards: 0 });
});
