'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { play } = require('../support/hazards.js');

const run = (scenario) => play('memory.js', scenario);
const NOTHING_LEFT = { watched: true, objects: 0, entries: 0 };

describe('a collection, with its handlers, hooks and native entry', () => {
  it('stays while one of its instances is held', async () => {
    assert.deepEqual(await run('held'), { watched: true, objects: 40 * 7, entries: 40 });
  });

  for (const [scenario, circumstances] of Object.entries({
    dropped: 'after children, forks, failures and async steps',
    inNamespace: 'although its namespace lives on',
    mergedOntoLongLived: 'after one of its instances was merged onto a long-lived one',
    failedOnLongLived: 'after one of its types failed on a long-lived instance',
    mergedFromLongLived: 'after a long-lived instance was merged onto one of its own',
    calledOnLongLived: 'after one of its types was called on a long-lived object',
  })) {
    it(`is freed ${circumstances}`, async () => {
      assert.deepEqual(await run(scenario), NOTHING_LEFT);
    });
  }
});

describe('what lives long', () => {
  it('keeps none of its children, failed or not, nor their arguments', async () => {
    assert.deepEqual(await run('children'), NOTHING_LEFT);
  });

  it('keeps no hook that was removed', async () => {
    assert.deepEqual(await run('removedHooks'), NOTHING_LEFT);
  });
});

describe('a loop that never lets finalizers run', () => {
  it('piles up nothing for its instances and hook calls', async () => {
    const { bytesEach, ...counts } = await run('synchronousLoop');
    assert.deepEqual(counts, { calls: 1_400_000, entries: 0 });
    // Less than the smallest allocation, and well above the noise of the resident size.
    assert.ok(bytesEach < 16, `${bytesEach} bytes stayed for each instance`);
  });
});
