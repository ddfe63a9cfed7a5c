'use strict';

// Users store snapshots, so the sample must open for good. Never edit it: add another.

const assert = require('node:assert/strict');
const { it } = require('node:test');
const { utils } = require('mnemonica');
const { assertRefuses, createTypes } = require('../support/lineage.js');
const sample = require('./fixtures/format-3.json');

const { types } = createTypes({ flat: true });
const [failure, ambiguous] = utils.restore(sample, types);
const safe = utils.parent(failure);

it('the rows of the format 3 sample open, without what they lack', () => {
  assert.equal(failure.message, '[omitted] is too short');
  assert.deepEqual(failure.args, [{}]);
  assert.deepEqual(
    { ...safe },
    {
      note: 'a\0b\\\ud800',
      'key\0': 1,
      user: { name: 'Ada' },
      keys: ['public', undefined],
      handlers: new Map([['tries', 3]]),
    },
  );
});

it('its gaps are guarded', () => {
  const reads = {
    'user.pin, which the snapshot omits': () => safe.user.pin,
    'keys[1], which the snapshot omits': () => safe.keys[1],
    'handlers, which was not saved whole': () => safe.handlers,
    'body, which was not saved: it is an instance of Readable': () => safe.body,
    'log, which was not saved: it is a function': () => safe.log,
  };
  for (const [text, read] of Object.entries(reads))
    assertRefuses(() => utils.guarded(safe, read), `reads ${text}`);
  assert.equal(
    utils.guarded(safe, () => safe.password),
    undefined,
  );
  assertRefuses(() => utils.retry(ambiguous), 'one failure has passed through several steps');
});

it('it is what this version writes', () => {
  assert.deepEqual(utils.snapshot([failure, ambiguous], { args: true }), sample);
});
