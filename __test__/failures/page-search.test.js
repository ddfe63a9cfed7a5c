'use strict';

// The parts of the page that need no browser. `../bundlers/failures-page.js` has the rest.

const assert = require('node:assert/strict');
const { it } = require('node:test');
const { packKeys } = require('../../lib/report/key-index.js');
const { shortLabels, unpackKeys } = require('../../lib/report/page/keys.js');
const { Query } = require('../../lib/report/page/query.js');
const { times } = require('../support/failures.js');

it('a query finds its text whatever the case, the accents and the escapes', () => {
  for (const [typed, text, marked] of [
    ['muller', 'Frau Müller, MULLER', ['Müller', 'MULLER']],
    ['Müller', 'Mu\u0308ller', ['Mu\u0308ller']],
    ['strasse 5', '😀 Straße 5a', ['Straße 5']],
    ['lodz', 'Łódź', ['Łódź']],
    ['οδος', 'ΟΔΌΣ', ['ΟΔΌΣ']],
    ['שלום', 'שָׁלוֹם', ['שָׁלוֹם']],
    ['C:\\dir', JSON.stringify('C:\\dir\\a'), ['C:\\\\dir']],
    ['C:\\\\dir', 'open C:\\dir', ['C:\\dir']],
    ['a "b"', JSON.stringify('a "b" c'), ['a \\"b\\"']],
    ['lines[4].price (', 'lines[4].price (', ['lines[4].price (']],
    ['a.c', 'abc', []],
    ['  ', 'a b', []],
  ]) {
    const found = new Query(typed).rangesIn(text).map((range) => text.slice(...range));
    assert.deepEqual(found, marked, typed);
  }
});

it('packed keys come back whole', async () => {
  const keys = ['', '1', '10', '10', '😀', '😁', 'a\nb', '"', '\ud800'];
  assert.deepEqual(await unpackKeys(packKeys(keys)), [...keys].sort());
});

it('serial keys take less than a byte each', () => {
  assert.ok(packKeys(times(50_000, (n) => `order-${n * 7}`)).length < 50_000);
});

it('long keys are shortened only as far as they can be told apart', () => {
  const long = 'x'.repeat(30);
  for (const [keys, labels] of [
    [['order-1', 'order-2']],
    [
      ['tenant/eu-west/orders/1041', 'tenant/eu-west/orders/1042'],
      ['…1041', '…1042'],
    ],
    [
      ['ada@customers.example.com', 'bob@customers.example.com'],
      ['ada…', 'bob…'],
    ],
    [
      [`a${long}1`, `b${long}2`],
      ['axxxxxxx…xxxxxxx1', 'bxxxxxxx…xxxxxxx2'],
    ],
    [[`a${long}1${long}`, `a${long}2${long}`, 'b']],
  ])
    assert.deepEqual(shortLabels(keys), labels ?? keys);
});
