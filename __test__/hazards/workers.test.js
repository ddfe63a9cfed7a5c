'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { play } = require('../support/hazards.js');

const run = (scenario) => play('workers.js', scenario);

describe('worker threads', () => {
  it('end cleanly when they alone have loaded the addon', async () => {
    assert.deepEqual(await run('onlyInWorkers'), { codes: [0, 0, 0], loadedHere: false });
  });

  it('each have their own types and hooks, and leave the main thread’s alone', async () => {
    const report = (name) => ({ types: ['Job', name], heard: 201, total: 19_900 });
    assert.deepEqual(await run('sideBySide'), {
      main: report('Main'),
      workers: ['A', 'B', 'C'].map((name) => ({ ...report(name), code: 0 })),
      lost: [],
      afterwards: { owner: 'Main', round: 7 },
    });
  });

  it('can be terminated inside each native call that runs JavaScript', async () => {
    assert.deepEqual(await run('terminatedMidCall'), {
      codes: {
        inHook: 1,
        inErrorHook: 1,
        inNestedHooks: 1,
        inExtract: 1,
        inPick: 1,
        inChainWalk: 1,
      },
      left: 0,
      total: 10,
    });
  });

  it('can be terminated at any moment of their work', async () => {
    assert.deepEqual(await run('terminatedAtRandom'), { left: 0, total: 10 });
  });

  it('give up their native entries, however they end', async () => {
    const ended = (code) => ({ held: true, code, left: 0 });
    assert.deepEqual(await run('endings'), {
      return: ended(0),
      exit: ended(3),
      throw: ended(1),
      terminate: ended(1),
    });
  });

  it('do not hold up or crash a process that exits from a hook while they work', async () => {
    assert.equal(await run('processExits'), 'leaving');
  });
});

describe('the runtime', { skip: process.platform !== 'linux' && 'reads /proc' }, () => {
  it('starts no thread, which could outlive the library', async () => {
    assert.deepEqual(await run('threads'), { started: 0 });
  });
});
