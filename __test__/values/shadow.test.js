'use strict';

const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { Money, Shadow, codecs, missing, reloaded } = require('./support.js');

const options = { codecs, omit: ['pin', 'cents'] };
const error = new RangeError('far');

const order = () => ({
  lines: [{ price: 1 }, undefined, NaN],
  cells: Object.assign([], { 2: 'c' }),
  tags: new Set(['a']),
  rates: new Map([['CHF', { value: 1 }]]),
  at: new Date(0),
  url: new URL('https://example.com/'),
  bytes: Buffer.from('hi'),
  total: new Money(5),
  error: Object.assign(new RangeError('far'), { stack: error.stack }),
});

describe('a shadow notices and undoes', () => {
  const changes = [
    (it) => (it.lines[0].price *= 100),
    (it) => (it.lines[0].note = undefined),
    (it) => (it.lines[0][Symbol('id')] = 1),
    (it) => Object.defineProperty(it.lines[0], 'hidden', { value: 1 }),
    (it) => delete it.lines[0].price,
    (it) => delete it.lines[1],
    (it) => it.lines.pop(),
    (it) => it.lines.reverse(),
    (it) => (it.lines.sum = 1),
    (it) => (it.cells[0] = undefined),
    (it) => it.tags.add('b').delete('a'),
    (it) => it.rates.set('CHF', { value: 1 }),
    (it) => it.rates.get('CHF').value++,
    (it) => it.at.setTime(1),
    (it) => it.url.searchParams.set('a', '1'),
    (it) => it.bytes[1]++,
    (it) => it.total.cents++,
    (it) => (it.error.message = 'near'),
  ];
  for (const change of changes) {
    test(String(change), () => {
      const value = order();
      const shadow = Shadow.of(value, options);
      assert.equal(shadow.hasChanged(), false);
      change(value);
      assert.equal(shadow.hasChanged(), true);
      assert.deepEqual(shadow.revive(new Map()), order());
    });
  }
});

test('there is no shadow of a scalar, or of what cannot be saved', () => {
  for (const value of [1, 'a', null, () => {}, new WeakMap(), new Money(1)])
    assert.equal(Shadow.of(value, {}), undefined);
  const client = new Money(1);
  assert.equal(Shadow.of({ client }, {}).revive(new Map()).client, client);
});

test('revived values share what the originals shared', () => {
  const line = {};
  const [first, second] = [{ line }, [line]];
  line.order = first;
  const shadows = [first, second].map((value) => Shadow.of(value, options));
  assert.deepEqual([...shadows[0].objects], [first, line]);
  const copies = new Map();
  const [a, b] = shadows.map((shadow) => shadow.revive(copies));
  assert.notEqual(a.line, line);
  assert.equal(a.line, b[0]);
  assert.equal(a.line.order, a);
});

test('a shadow fires no trap, notices one that is filled, and brings it back', () => {
  const heard = [];
  const record = { user: { pin: 1, hooks: [() => {}] } };
  for (const fill of [(user) => (user.pin = undefined), (user) => (user.hooks[0] = undefined)]) {
    const { user } = reloaded(record, options, (it) => heard.push(it));
    const shadow = Shadow.of(user, options);
    assert.equal(shadow.hasChanged(), false);
    fill(user);
    assert.equal(shadow.hasChanged(), true);
    const before = shadow.revive(new Map());
    assert.deepEqual(heard.splice(0), []);
    assert.throws(() => before.pin, missing(/user\.pin/));
    assert.throws(() => before.hooks[0], missing(/user\.hooks\[0\]/));
    assert.equal(heard.splice(0).length, 2);
  }
});
