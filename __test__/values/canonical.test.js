'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const fc = require('fast-check');
const { Money, canonicalText, codecs, reloaded } = require('./support.js');

const options = { omit: ['card', 'pins[1]'], codecs };
const textOf = (record) => canonicalText(record, options);

function everyKind() {
  const ring = { name: 'ring', next: {} };
  ring.next.next = ring;
  return {
    scalars: ['é', 'a\0\ud800', 1.5, -0, NaN, 5n, true, null, undefined],
    texts: [new Date(0), /a/g, new URL('https://example.com'), Buffer.from('hi')],
    collections: [new Set(['b', 'a']), new Map(Object.entries({ b: 1, card: 2, a: 3 }))],
    arrays: [Object.assign([], { 1: 'a', length: 3 }), Object.assign([1], { note: 2 })],
    objects: [{ $: 1 }, Object.create(null), new Money(5), new RangeError('far')],
    lacking: [() => {}, { card: 1 }, new Set([() => {}, 1]), { [Symbol('id')]: 1, a: 1 }],
    ring,
  };
}

// Journals hold hashes of these texts. If one changes, their rows are taken for changed.
test('the text never changes', () => {
  assert.equal(
    textOf({ name: 'Ada', id: 7, card: '4242', paid: true, note: null, 'a\0': '\0' }),
    '{13:$text:a\\u0000<text"6:\\u00002:id=7;4:name"3:Ada4:note=null;4:paid=true;',
  );
  assert.deepEqual(textOf(everyKind()).split('\n'), [
    '(sparse 3)1:1"1:a',
    '[=1;4:note=2;',
    '[#0;#1;',
    '(Set)"1:a"1:b',
    '(Map)"1:a=3;"1:b=1;',
    '[#3;#4;',
    '{',
    '(Set)=1;',
    '{1:a=1;',
    '[?#6;#7;#8;',
    '{1:$=1;',
    '{5:cents=5;',
    '(codec)5:Money#11;',
    '(RangeError)7:message"3:far',
    '[#10;#6;#12;#13;',
    '^^4',
    '{4:next#15;',
    '{4:name"4:ring4:next#16;',
    '["1:é<text"13:a\\u0000\\ud800=1.5;<number"2:-0<number"3:NaN<bigint"1:5=true;=null;=undefined;',
    '[<Date"24:1970-01-01T00:00:00.000Z<RegExp"4:/a/g<URL"20:https://example.com/<Buffer"4:aGk=',
    '{6:arrays#2;11:collections#5;7:lacking#9;7:objects#14;4:ring#17;7:scalars#18;5:texts#19;',
  ]);
});

test('a record and its saved copy have the same text', () => {
  for (const [name, values] of Object.entries(everyKind())) {
    for (const record of [{ [name]: values }, { ...values }])
      assert.equal(textOf(reloaded(record, options)), textOf(record));
  }
});

test('a record of primitives and dates has the text that packing it would give', () => {
  const record = { ...everyKind().scalars, at: new Date(0), $: 2 };
  for (const it of [record, { ...record, 'a\0': 1 }])
    assert.equal(`{\n${textOf(it)}1:z#0;`, textOf({ ...it, z: {} }));
});

test('neither the order of keys nor sharing counts', () => {
  const place = { x: 1, y: 2 };
  assert.equal(
    textOf({ from: place, to: place, tags: new Set([1, 2]) }),
    textOf({ tags: new Set([2, 1]), to: { y: 2, x: 1 }, from: { x: 1, y: 2 } }),
  );
});

test('an omitted value does not count, nor whether it is there', () => {
  const variants = [{}, { card: '4242' }, { card: undefined }, { card: { number: 1 } }];
  const wrappers = [
    (it) => ({ id: 1, ...it }),
    (it) => ({ user: it }),
    (it) => ({ user: new Map(Object.entries(it)) }),
    (it) => ({ list: Object.assign([1], it) }),
    (it) => ({ pins: [1, ...Object.values(it)] }),
  ];
  for (const wrap of wrappers)
    assert.equal(new Set(variants.map((it) => textOf(wrap(it)))).size, 1);
});

test('different values have different texts', () => {
  const { scalars, texts, collections, arrays, objects } = everyKind();
  const values = [
    [scalars, texts, collections, arrays, objects].flat(),
    [0, 1, '1', 1n, '', 'null', 'a\\u0000\\ud800', new Date(1), new Date(0).toJSON()],
    [[], [[]], [undefined], Object.assign([], { length: 1 }), [1], { 0: 1 }],
    [new Money(6), { cents: 5 }, new Set(), new Map(), new Map([['a', 1]])],
    [new Uint8Array([104, 105]), () => {}],
  ].flat();
  assert.equal(new Set(values.map((value) => textOf({ value }))).size, values.length);
});

test('random records have the same text only if they are equal', () => {
  const value = fc.anything({ withBigInt: true, withDate: true, withSparseArray: true });
  const record = fc.dictionary(fc.string({ unit: 'binary', maxLength: 2 }), value, { maxKeys: 3 });
  const known = new Map();
  const check = (it) => {
    const text = textOf(it);
    assert.equal(textOf(reloaded(it, options)), text);
    assert.equal(Buffer.from(text).toString(), text);
    if (known.has(text)) assert.deepEqual(structuredClone(it), structuredClone(known.get(text)));
    known.set(text, it);
  };
  fc.assert(fc.property(record, check), { seed: 1, numRuns: 300 });
});

test('takes a value that is huge as a tree, or very deep', () => {
  let doubled = [];
  for (let i = 0; i < 100; i++) doubled = [doubled, doubled];
  assert.ok(textOf({ doubled }).length < 2000);

  const nodes = [{}];
  for (let i = 0; i < 20_000; i++) nodes.push({ before: nodes.at(-1) });
  assert.equal(textOf({ nodes, last: nodes.at(-1) }).split('\n').length, nodes.length + 2);
});
