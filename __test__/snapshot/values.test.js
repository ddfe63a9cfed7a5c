'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const vm = require('node:vm');
const { utils } = require('mnemonica');
const { TRANSPORTS, assertRefuses, carry, createTypes } = require('../support/lineage.js');

const { restore, snapshot } = utils;
const { types, Form, Note } = createTypes();
const carried = (value) => carry(new Form({ value }), types).value;

describe('through JSON travels', () => {
  const cases = {
    'undefined at any depth': [undefined, { a: undefined }, new Set([undefined])],
    'every number': [NaN, Infinity, -Infinity, -0, 0, 2n ** 80n, -1n],
    'any text': ['\ud800', '\0', ''],
    'a date, a pattern and a URL': [new Date(5), /a\/[/]\n/giu, new URL('https://example.com/?a')],
    'a map and a set': new Map([[{ key: 1 }, new Set([new Map([[NaN, []]])])]]),
    bytes: [
      Buffer.from('abcdef').subarray(1, 3),
      new Float64Array([1, 2, 3]).subarray(1),
      new BigInt64Array([-1n]),
      new DataView(new Uint8Array([1, 2]).buffer),
      new Uint8Array([1, 2]).buffer,
      new Uint8Array(),
    ],
    'an object without a prototype': Object.assign(Object.create(null), { $: 1 }),
    'an object that looks like a tag': [{ $: 'undefined' }, { $: 'instance', value: 0 }],
    'a key named __proto__': JSON.parse('{"__proto__":{"__proto__":{"admin":true}}}'),
  };
  for (const [name, value] of Object.entries(cases)) {
    it(name, () => assert.deepEqual(carried(value), value));
  }

  it('an invalid date', () => assert.equal(carried(new Date(NaN)).getTime(), NaN));

  it('an error', () => {
    const error = Object.assign(new RangeError('far', { cause: new Error('why') }), { code: 7 });
    const arrived = carried(error);
    assert.deepEqual(arrived, error);
    assert.deepEqual([arrived.stack, arrived.cause.message], [error.stack, 'why']);
  });

  it('what another realm made', () => {
    const foreign = vm.runInNewContext('({ list: [new Date(1), new Map([[1, 2]])] })');
    assert.deepEqual(carried(foreign), { list: [new Date(1), new Map([[1, 2]])] });
  });

  it('an object that is held twice, or holds itself', () => {
    const ring = { when: new Date(1), members: new Map() };
    ring.members.set(ring, ring.when);
    const safe = carry(new Form({ ring }).Safe({ again: [ring] }), types, { args: true });
    assert.equal(safe.again[0], safe.ring);
    assert.equal(safe.__args__[0].again, safe.again);
    assert.equal(safe.ring.members.get(safe.ring), safe.ring.when);
  });

  it('a value that would be huge as a tree', () => {
    let value = [];
    for (let i = 0; i < 100; i++) value = [value, value];
    const [left, right] = carried(value);
    assert.ok(Array.isArray(left) && left === right);
  });

  it('an instance in a field, with its ancestors', () => {
    const author = new Form({ name: 'Ada' }).Safe();
    const note = new Note({ author, readers: new Set([1, author.parent(), 2]) });
    note.self = note;
    author.notes = new Map([[note, [note]]]);
    const arrived = carry(note, types);
    assert.equal(arrived.author.Stored().name, 'Ada');
    assert.equal(arrived.self, arrived);
    assert.equal([...arrived.readers][1], arrived.author.parent());
    assert.equal(arrived.author.notes.get(arrived)[0], arrived);
    assert.deepEqual(Object.keys(arrived), ['author', 'readers', 'self']);
  });
});

it('the deepest value survives every transport, and a deeper one is refused', () => {
  const nested = (depth) => (depth === 0 ? undefined : new Map([[0, nested(depth - 1)]]));
  const saved = snapshot(new Form({ value: nested(255) }));
  for (const send of Object.values(TRANSPORTS)) {
    assert.equal(JSON.stringify(snapshot(restore(send(saved), types))), JSON.stringify(saved));
  }
  assertRefuses(() => carried(nested(256)), '… is nested more than 256 levels deep');
});

it('a snapshot shares nothing with the instances before or after it', () => {
  const form = new Form({ tags: ['a'], bytes: Buffer.from('a') });
  const saved = snapshot(form, { args: true });
  const text = JSON.stringify(saved);
  for (const instance of [form, restore(saved, types), utils.replay(saved, types)]) {
    assert.deepEqual(instance.tags, ['a']);
    instance.tags.push('b');
    instance.__args__.push(1);
  }
  assert.equal(JSON.stringify(saved), text);
  assert.equal(restore(saved, types).bytes.buffer.byteLength, 1);
});

it('a NUL or a lone surrogate is escaped wherever it stands, and nothing else is', () => {
  const flat = createTypes({ flat: true });
  for (const text of ['\0', 'a\ud800\\u0000', '\udc00\ud800', '$text:\\u0041']) {
    const error = Object.defineProperty(new Error(text), text, { value: 1 });
    const values = [{ [text]: text }, new RegExp(`${text.slice(0, 2)}`), new Set([text]), error];
    const form = new flat.Form(
      Object.defineProperty({ values }, text, { value: 1, enumerable: true }),
    );
    const safe = form.Safe({ [text]: undefined });
    assert.doesNotMatch(JSON.stringify(snapshot(safe)), /(?<!\\)\\u(0000|d[89a-f])/);
    const again = carry(safe, flat.types);
    assert.deepEqual({ ...again }, { values });
    assert.equal(again.values[3][text], 1);
    assert.equal(Object.getOwnPropertyDescriptor(utils.parent(again), text).writable, false);
  }
  assert.equal(snapshot(new Form({ '😀\\': '😀\\u0000$text:' })).format, 1);
});

it('a wide object, which is packed in a copy of itself, travels as a narrow one does', () => {
  const plain = Object.fromEntries(Array.from({ length: 20 }, (_, i) => [`key${i}`, i]));
  const kept = { ...plain, when: new Date(1), text: '\0', nothing: undefined };
  const given = { ...kept, pin: 1 };
  for (const lossy of [false, true]) {
    const again = carry(new Form({ ...given, inner: given }), types, { omit: ['pin'], lossy });
    assert.deepEqual({ ...again }, { ...kept, inner: kept });
  }
  assert.deepEqual(given, { ...kept, pin: 1 });
});
