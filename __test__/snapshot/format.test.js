'use strict';

// Users store snapshots, so the sample must open for good. Never edit it: add another.

const assert = require('node:assert/strict');
const { it } = require('node:test');
const { getProps, utils } = require('mnemonica');
const { createTypes } = require('../support/lineage.js');
const sample = require('./fixtures/format-1.json');

const { types, Safe } = createTypes();
const [safe, note] = utils.restore(sample, types);

it('the chains of the format 1 sample open', () => {
  assert.ok(safe instanceof Safe);
  assert.deepEqual(utils.lineage(safe), [
    {
      type: 'Form',
      fields: { mail: 'Ada@Example.com', password: 'tulip', tags: ['new'] },
      args: [{ mail: 'Ada@Example.com', tags: ['new'] }, undefined],
      timestamp: 1767225600000,
    },
    {
      type: 'Form.Safe',
      fields: { mail: 'ada@example.com', password: undefined },
      args: [],
      timestamp: 1767225600001,
    },
  ]);
  assert.equal(safe.tags, safe.parent().__args__[0].tags);
  assert.ok(Object.isFrozen(safe.parent()));
  assert.equal(getProps(safe).trace, 'abc');
  assert.deepEqual(Object.getOwnPropertyDescriptor(safe, 'token'), {
    value: 't',
    enumerable: false,
    writable: false,
    configurable: true,
  });

  assert.equal(note.host, 'example.com');
  assert.equal(note.author.parent(), safe.parent());
  assert.equal(getProps(note.author).__timestamp__, NaN);
  assert.equal(getProps(note.author).__args__, undefined);
});

it('its values open', () => {
  assert.deepEqual(note.values, {
    numbers: [NaN, -0, Infinity, -Infinity, 12n],
    date: new Date(Date.UTC(2026, 0, 1)),
    pattern: /a+/gi,
    link: new URL('https://example.com/'),
    bytes: [Buffer.from('hi'), new Uint16Array([1, 256]), new Uint8Array([255]).buffer],
    map: new Map([['key', new Set([1])]]),
    price: { $: 5 },
    counts: Object.assign(Object.create(null), { a: 1 }),
    error: Object.assign(new RangeError('too far'), { code: 7 }),
  });
});

it('it replays', () => {
  const [again] = utils.replay(sample, types);
  assert.deepEqual(again.extract(), { mail: 'Ada@Example.com', tags: ['new'] });
});

it('it is what this version writes', () => {
  assert.deepEqual(utils.snapshot([safe, note], { args: true }), sample);
});
