'use strict';

// The check of the promise has to be able to fail.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { uneditedOf } = require('../../scripts/released/unedited.js');
const {
  missingSteps,
  staleEntries,
  unlistedFailures,
} = require('../../scripts/released/verdict.js');
const { createFolder } = require('../support/consumer.js');

const failing = (file, ...names) => ({
  file,
  passed: 0,
  failures: names.map((name) => ({ name, detail: 'why' })),
});

test('a failure is excused only by its own file and name', () => {
  const outcomes = [failing('a.js', 'one', 'two'), failing('b.js', 'one')];
  assert.deepEqual(unlistedFailures(outcomes, [{ fails: { 'a.js': ['one'] } }]), [
    'BROKEN a.js: "two"\n    why',
    'BROKEN b.js: "one"\n    why',
  ]);
});

test('a listed test that does not fail is stale, unless the run left its file out', () => {
  const fails = { 'a.js': ['one', 'two'], 'gone.js': ['three'], 'other.js': ['four'] };
  const isWanted = (file) => file !== 'other.js';
  assert.deepEqual(staleEntries([failing('a.js', 'one')], [{ fails }], isWanted), [
    'STALE a.js: "two" is listed, and does not fail',
    'STALE gone.js: "three" is listed, and does not fail',
  ]);
});

test('a correction needs its words in the manual, however they are wrapped', () => {
  const corrections = [{ step: 'Read the field' }, { step: 'Pray' }, { step: '' }];
  assert.deepEqual(missingSteps(corrections, 'Read the\n  field instead.'), [
    'NO STEP docs/upgrading.md does not say "Pray"',
    'NO STEP docs/upgrading.md does not say ""',
  ]);
});

test('a test counts as edited if it, a helper or a fixture is', (t) => {
  const today = (file) => fs.readFileSync(require.resolve(`../${file}`));
  const name = 'tactica/api.test.js';
  const files = Object.fromEntries(
    [name, 'support/tactica.js', 'support/consumer.js'].map((file) => [file, today(file)]),
  );
  const uneditedWith = (edits) => uneditedOf([name], createFolder(t, { ...files, ...edits }));
  assert.deepEqual(uneditedWith({ 'support/unused.js': '' }), [name]);
  for (const file of [name, 'support/consumer.js', 'tactica/fixtures/gone.ts']) {
    assert.deepEqual(uneditedWith({ [file]: '' }), [], file);
  }
});
