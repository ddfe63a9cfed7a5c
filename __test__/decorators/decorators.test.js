'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { COMPILERS, compile, createConsumer } = require('../support/consumer.js');

const source = fs.readFileSync(path.join(__dirname, 'cases', 'patterns.ts'), 'utf8');

const DIALECTS = {
  standard: {},
  experimental: { experimentalDecorators: true },
  'experimental, with assigned fields': {
    experimentalDecorators: true,
    useDefineForClassFields: false,
  },
};

/** Forgets the package, so that each output defines its types in a default collection of its own. */
function loadAfresh(file) {
  for (const loaded of Object.keys(require.cache)) delete require.cache[loaded];
  return require(file);
}

for (const compiler of COMPILERS) {
  for (const [dialect, options] of Object.entries(DIALECTS)) {
    test(`decorators from ${compiler}: ${dialect}`, async (t) => {
      const folder = createConsumer(t, { 'patterns.cts': source });
      const complaints = await compile(compiler, folder, {
        ...options,
        types: ['node'],
        skipLibCheck: true,
      });
      assert.equal(complaints, '');

      const patterns = Object.entries(loadAfresh(path.join(folder, 'patterns.cjs')).patterns);
      assert.notEqual(patterns.length, 0);
      for (const [name, check] of patterns) await t.test(name, () => check());
    });
  }
}
