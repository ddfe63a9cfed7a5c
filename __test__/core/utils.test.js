'use strict';

const assert = require('node:assert/strict');
const { describe, it, test } = require('node:test');
const { errors, utils } = require('mnemonica');
const { assertRefused, shop } = require('../support/core.js');

test('extract flattens the chain, and the nearest step wins', () => {
  const { paid, sent } = shop();
  const expected = { by: 'post', sum: 5, state: 'paid', item: 'tea' };
  for (const fields of [sent.extract(), utils.extract(sent), utils.extract.call(sent)])
    assert.deepEqual(fields, expected);
  assert.deepEqual(paid.Sent({ sum: undefined }).extract(), {
    sum: undefined,
    state: 'paid',
    item: 'tea',
  });
});

test('extract sees every change to the chain', () => {
  const { order, sent } = shop();
  const keys = () => Object.keys(sent.extract());
  keys();
  order.late = 1;
  assert.deepEqual(keys(), ['by', 'sum', 'state', 'item', 'late']);
  delete order.item;
  Object.defineProperty(sent, 'sum', { value: 0, enumerable: false });
  assert.deepEqual(keys(), ['by', 'state', 'late']);
});

test('a hidden property hides the field behind it, in chains of any size', () => {
  for (const size of [1, 50]) {
    const { Order } = shop();
    const fields = Object.fromEntries(Array.from({ length: size }, (_, i) => [`field${i}`, i]));
    const [open, hiding] = [0, 1].map(() => new Order(fields).Paid().Sent());
    Object.defineProperty(hiding.parent(), 'field0', { value: 0 });
    assert.deepEqual(
      [open, hiding, open].map((sent) => 'field0' in sent.extract()),
      [true, false, true],
    );
  }
});

test('chains of one type with different fields each get their own', () => {
  const { Order } = shop();
  for (let round = 0; round < 2; round++) {
    for (let i = 0; i < 12; i++) {
      const [first, second] = i % 2 ? [{ [`k${i}`]: i }, {}] : [{}, { [`k${i}`]: i }];
      assert.deepEqual(new Order(first).Paid(second).extract(), { [`k${i}`]: i });
    }
  }
});

test('extract and pick give the same once their plans are compiled', () => {
  const { paid } = shop();
  const sent = paid.Sent();
  Object.defineProperty(sent, '__proto__', { value: { admin: true }, enumerable: true });
  const [fields, picked] = [sent.extract(), sent.pick('__proto__', 'sum')];
  for (let i = 0; i < 300; i++) {
    assert.deepEqual([sent.extract(), sent.pick('__proto__', 'sum')], [fields, picked]);
  }
  assert.deepEqual([Object.keys(picked), picked.admin], [['__proto__', 'sum'], undefined]);
});

test('a getter far up a long chain runs on the instance that is extracted', () => {
  const { Order, Paid } = shop({ strictChain: false });
  Order.prototype = {
    get twice() {
      return this.sum * 2;
    },
  };
  let leaf = new Order({ sum: 0 });
  for (let sum = 1; sum <= 40; sum++) leaf = Paid.call(leaf, { sum });
  assert.deepEqual(
    [leaf.extract(), utils.toJSON(leaf)],
    [{ sum: 40, twice: 80 }, '{"sum":40,"twice":80}'],
  );
});

test('pick takes keys and lists of keys', () => {
  const { sent } = shop();
  for (const request of [['item', 'by'], [['item', 'by']], [['item'], 'by'], [['item'], ['by']]]) {
    assert.deepEqual(sent.pick(...request), { item: 'tea', by: 'post' });
    assert.deepEqual(utils.pick(sent, ...request), { item: 'tea', by: 'post' });
  }
  const mark = Symbol('mark');
  assert.deepEqual(utils.pick({ [mark]: 1, 0: 2 }, mark, 0, 'none'), {
    [mark]: 1,
    0: 2,
    none: undefined,
  });
  assert.deepEqual(sent.pick(), {});
  const many = Array.from({ length: 100 }, (_, i) => `key${i}`);
  assert.deepEqual(Object.keys(sent.pick(...many, ['by'])), [...many, 'by']);
});

test('parent finds ancestors, never the instance itself', () => {
  const { order, paid, sent } = shop();
  assert.ok(sent.parent() === paid && utils.parent(sent, 'Order') === order);
  assert.deepEqual(
    [sent.parent('Sent'), sent.parent('None'), utils.parent({})],
    [undefined, undefined, undefined],
  );
});

test('parse takes one step apart', () => {
  const { Paid, order } = shop();
  Paid.prototype = { currency: 'EUR' };
  const self = order.Paid({ sum: 2 });
  const proto = Object.getPrototypeOf(self);
  const parsed = utils.parse(self);
  assert.deepEqual(parsed, {
    name: 'Paid',
    props: { sum: 2 },
    self,
    proto,
    joint: { currency: 'EUR' },
    parent: Object.getPrototypeOf(proto),
  });
  assert.equal(parsed.constructor, self.constructor);
  assertRefused(() => utils.parse(proto), errors.WRONG_ARGUMENTS_USED, /'Paid' vs 'Order'$/);
});

test('collectConstructors names each link', () => {
  const { Order, paid } = shop();
  assert.deepEqual(utils.collectConstructors(paid, true), [
    'Paid',
    'Paid',
    'Order',
    'Order',
    'Order',
    'Mnemonica',
    'Mnemosyne',
  ]);
  assert.deepEqual(utils.collectConstructors(Order.call(process)), {
    Order: true,
    Mnemonica: true,
    Mnemosyne: true,
  });
  assert.deepEqual(
    [[], null, 5].map((value) => utils.collectConstructors(value, true)),
    [['Array', 'Object'], [], []],
  );
  const endless = new Proxy({}, { getPrototypeOf: () => endless });
  assertRefused(() => utils.collectConstructors(endless), errors.WRONG_ARGUMENTS_USED, /more than/);
  assertRefused(() => utils.extract(endless), errors.WRONG_ARGUMENTS_USED, /more than/);
});

test('toJSON writes what JSON.stringify would of the extracted fields', () => {
  const { paid } = shop();
  const sent = paid.Sent({
    7: 'é\n\ud800',
    at: new Date(0),
    list: [1, null],
    nan: NaN,
    big: 1e21,
    no: false,
    zero: -0,
  });
  assert.deepEqual(JSON.parse(utils.toJSON(sent)), JSON.parse(JSON.stringify(sent.extract())));
});

test('a utility refuses what it cannot work on', () => {
  const { order } = shop();
  for (const name of ['extract', 'pick', 'parent', 'toJSON', 'fork', 'clone', 'sibling']) {
    for (const value of [null, undefined, 5])
      assertRefused(() => utils[name](value), errors.WRONG_INSTANCE_INVOCATION);
  }
  assertRefused(() => utils.parse(null), errors.WRONG_MODIFICATION_PATTERN);
  assertRefused(
    () => utils.merge(null, order),
    errors.WRONG_ARGUMENTS_USED,
    /A should be an object$/,
  );
  assertRefused(() => utils.merge(order, 5), errors.WRONG_ARGUMENTS_USED, /B should be an object$/);
  assertRefused(
    () => utils.merge({}, order),
    errors.WRONG_ARGUMENTS_USED,
    /A should have A.fork\(\)$/,
  );
});

test('a field that one sibling’s layer hides is hidden from that sibling alone', () => {
  const { Order, order } = shop();
  function Public(hides) {
    if (hides) Object.defineProperty(Object.getPrototypeOf(this), 'item', { value: undefined });
  }
  Order.define('Public', Public, { isolatePrototypes: true });
  const shown = [false, true].map((hides) => 'item' in order.Public(hides).extract());
  assert.deepEqual(shown, [true, false]);
});

test('toJSON is always valid', () => {
  const { Order } = shop();
  const loop = {};
  loop.self = loop;
  const read = (fields) => JSON.parse(utils.toJSON(new Order(fields)));
  assert.deepEqual(
    [read({}), read({ 'a"b\\': 1, none: null, gone: undefined })],
    [{}, { 'a"b\\': 1 }],
  );
  for (const value of [() => {}, Symbol('s'), 1n, loop]) {
    assert.equal(
      read({ value, toJSON: value }).value.description,
      'This value type is not supported by JSON.stringify',
    );
  }
});

test('extract has the fields of an existing root', () => {
  const { Order } = shop();
  const root = Object.assign(Object.create({ zone: 'z' }), { host: 'h' });
  assert.deepEqual(Order.call(root, { item: 'tea' }).Paid().extract(), {
    item: 'tea',
    host: 'h',
    zone: 'z',
  });
});

test('the instance methods exist as utilities', () => {
  const { Order, order, paid } = shop();
  const other = new Order();
  assert.ok(
    utils.clone(paid).parent() === order &&
      utils.fork(paid)().parent() === order &&
      utils.fork(paid).call(other).parent() === other,
  );
  assert.deepEqual([utils.fork(paid)({ sum: 8 }).sum, utils.sibling(paid).Order], [8, Order]);
});

test('a dotted path in parent must match step by step', () => {
  const { order, paid, sent } = shop({ strictChain: false });
  const again = sent.Paid();
  const leaf = again.Sent();
  assert.ok(
    utils.parent(leaf, 'Paid') === again &&
      utils.parent(leaf, 'Order.Paid') === paid &&
      utils.parent(leaf, 'Sent / Paid') === again,
  );
  assert.ok(utils.parent(leaf, 'Order.Sent') === undefined && leaf.parent('Order') === order);
});

describe('a reactive array', () => {
  it('is a list of keys to `pick`', () => {
    assert.deepEqual(shop().sent.pick(new Proxy(['item', 'by'], {})), { item: 'tea', by: 'post' });
  });
});
