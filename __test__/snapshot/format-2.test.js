'use strict';

// Users store snapshots, so the sample must open for good. Never edit it: add another.

const assert = require('node:assert/strict');
const { it } = require('node:test');
const { getProps, utils } = require('mnemonica');
const { Money, codecs, createTypes } = require('../support/lineage.js');
const sample = require('./fixtures/format-2.json');

const { types, Form, Stored } = createTypes({ flat: true });
const refs = { job: new Form({ rate: 2, password: 'tulip' }), db: new WeakMap() };
const [failure, note] = utils.restore(sample, types, { codecs, refs });

it('the failures of the format 2 sample open', () => {
  assert.ok(failure instanceof AggregateError && failure instanceof Stored);
  assert.equal(String(failure), 'StoreError: no replica answered');
  assert.equal(failure.stack, sample.steps[2].error.value.stack);
  assert.deepEqual(failure.errors, [Object.assign(new RangeError('too far'), { code: 7 })]);
  assert.equal(failure.originalError.row, failure);
  assert.deepEqual([failure.attempt, getProps(failure).trace], [3, 'abc']);
  assert.equal(utils.retry(failure).db, refs.db);
  assert.equal(note.cause.originalError, 'not an error');
});

it('its refs, codecs and deletions open', () => {
  const safe = utils.parent(failure);
  assert.equal(utils.parent(safe), refs.job);
  assert.deepEqual(
    { ...safe },
    { rate: 2, price: new Money(250n), match: /A(?<n>\d)/.exec(' A7') },
  );
});

it('it replays', () => {
  const [again] = utils.replay(sample, types, { codecs, refs });
  assert.equal(again.name, 'StoreError');
  assert.deepEqual({ ...utils.parent(again) }, { rate: 2, price: new Money(250n) });
});

it('it is what this version writes', () => {
  assert.deepEqual(utils.snapshot([failure, note], { args: true, codecs, refs }), sample);
});
