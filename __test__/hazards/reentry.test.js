'use strict';

// A lock held across a call into JavaScript would stop the event loop, and a test's own timeout
// with it. So each of these runs in a process that is killed if it hangs.

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { play } = require('../support/hazards.js');

const run = (scenario) => play('reentry.js', scenario);

describe('a hook', () => {
  it('may define, register, configure and construct, at each level and in each phase', async () => {
    // Two constructions of two phases, each with three hooks and a flow checker.
    const outcomes = Array(16).fill(true);
    assert.deepEqual(await run('everyHook'), { id: 1, message: 'no such ticket', outcomes });
  });

  it('may change the hooks of its phase, which counts from the next construction', async () => {
    assert.deepEqual(await run('changingHooks'), [
      ['once', 'always'],
      ['always', 'late'],
    ]);
  });

  it('may construct its own type, a hundred levels deep', async () => {
    assert.deepEqual(await run('nested'), [...Array(101).keys()]);
  });

  it('gets a RangeError for doing so without end, and the type still works', async () => {
    assert.deepEqual(await run('endless'), { isRangeError: true, afterwards: 1 });
  });

  it('may make and write to other collections', async () => {
    assert.deepEqual(await run('manyRegistries'), { id: 1, defined: 2000 });
  });

  it('may collect garbage without harming the hooks after it', async () => {
    assert.deepEqual(await run('garbageInHook'), [1, 2, 3]);
  });
});

describe('a getter or a Proxy trap that the library sets off', () => {
  it('may use the registry', async () => {
    const ways = ['option', 'element', 'key', 'ownKeys', 'getPrototypeOf', 'name'];
    assert.deepEqual(await run('everyRead'), {
      picked: [{ id: 1 }, { id: 1 }],
      outcomes: Object.fromEntries(ways.map((way) => [way, true])),
    });
  });
});
