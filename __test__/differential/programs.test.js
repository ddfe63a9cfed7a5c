'use strict';

// A longer hunt (the original frees no collection, so vary the seed rather than go far higher):
// FUZZ_SEED=7 FUZZ_RUNS=2000 node scripts/test.js differential

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const fc = require('fast-check');
const mnemonica = require('mnemonica');
const { Machine } = require('./machine.js');
const { OriginalMachine } = require('./original.js');
const { program } = require('./programs.js');
const { SITUATIONS, numRuns, seed } = require('./runs.js');

describe('a random program', () => {
  for (const isolatePrototypes of [false, true]) {
    const layers = isolatePrototypes ? 'isolated' : 'shared';
    it(`does what it does on mnemonica 0.9, with ${layers} layers`, async () => {
      const unseen = new Map(Object.entries(SITUATIONS));
      const agrees = fc.asyncProperty(program, async ({ config, operations }) => {
        const ours = await new Machine(mnemonica, { ...config, isolatePrototypes }).run(operations);
        const theirs = await new OriginalMachine(config).run(operations);
        // Event by event, so that a failure shows the first difference alone.
        theirs.forEach((event, index) => assert.deepEqual(ours[index], event));
        assert.equal(ours.length, theirs.length);
        for (const [name, occursIn] of unseen) if (ours.some(occursIn)) unseen.delete(name);
      });
      await fc.assert(agrees, { seed: seed + Number(isolatePrototypes), numRuns });
      assert.deepEqual([...unseen.keys()], []);
    });
  }
});
