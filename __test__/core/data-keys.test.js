'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { call, createTypesCollection, getProps, setProps, utils } = require('mnemonica');
const { shop } = require('../support/core.js');

const KEYS = [
  ...Object.getOwnPropertyNames(Object.prototype),
  ...'extract clone parent Paid Sent then prototype __args__ __self__'.split(' '),
];

for (const config of [{}, { isolatePrototypes: true }, { instanceMethods: false }]) {
  test(`no key of the data cuts a chain, with ${JSON.stringify(config)}`, () => {
    for (const key of KEYS) {
      for (const value of ['{"admin":true}', 'null', '1']) {
        const body = JSON.parse(`{"${key}":${value}}`);
        const { Order, Paid, Sent } = shop(config);
        const leaves = [
          call(call(new Order(body), Paid), Sent),
          call(call(new Order(), Paid, body), Sent),
          call(call(Order.call({}, body), Paid), Sent),
          call(call(Order.call(body), Paid), Sent),
        ];
        for (const leaf of leaves) {
          assert.deepEqual(Object.entries(utils.extract(leaf)), Object.entries(body), key);
          assert.deepEqual(Object.entries(utils.pick(leaf, key)), Object.entries(body), key);
          assert.ok(leaf instanceof Order && leaf.admin === undefined, key);
          assert.equal(utils.deepParse(leaf).length, 3);
        }
      }
    }
  });
}

for (const flat of [false, true]) {
  test(`any key is an ordinary field, whatever its value; flat: ${flat}`, async () => {
    for (const key of KEYS) {
      for (const value of [undefined, null, 'text', { name: 'Other' }]) {
        const body = { [key]: value };
        const { types, Order, Paid, Sent } = shop({ flat });
        const Packed = Sent.define(class Packed {});
        const Later = Packed.define('Later', async function () {
          return this;
        });
        for (const root of [new Order(body), Order.call(body)]) {
          const packed = call(call(call(root, Paid, body), Sent), Packed);
          const leaf = await call(packed, Later);
          for (const row of [leaf, utils.clone(packed), new Proxy(leaf, {})])
            assert.deepEqual(Object.entries(utils.extract(row)), Object.entries(body), key);
          assert.deepEqual(
            utils.deepParse(leaf).map(({ name }) => name),
            ['Later', 'Packed', 'Sent', 'Paid', 'Order'],
          );
        }
        const restored = utils.restore(utils.snapshot(call(new Order(body), Paid)), types);
        assert.deepEqual(Object.entries(utils.extract(restored)), Object.entries(body), key);
      }
    }
  });
}

test('an instance still shows its prototype as __proto__', () => {
  const { sent } = shop();
  assert.equal(sent['__proto__'], Object.getPrototypeOf(sent));
});

test('a key `constructor` is data behind a wrapper too', () => {
  const { Order } = shop();
  for (const constructor of ['text', null, { name: 'Admin' }]) {
    const order = new Order({ constructor });
    for (const wrapper of [new Proxy(order, {}), Object.create(order)]) {
      assert.equal(utils.parse(wrapper).name, 'Order');
      assert.equal(utils.extract(wrapper.Paid()).constructor, constructor);
    }
  }
});

test("data wins over the library's names, and the utilities still work", () => {
  const { Order } = shop();
  const data = {
    parent: 1,
    clone: 2,
    fork: 3,
    pick: 4,
    extract: 5,
    sibling: 6,
    exception: 7,
    __args__: 8,
    constructor: 9,
    Sent: 10,
  };
  const order = new Order(data);
  const paid = order.Paid({ parent: 0 });
  assert.deepEqual([{ ...order }, paid.parent, paid.fork, paid.Sent], [data, 0, 3, 10]);
  assert.ok(utils.parent(paid) === order && utils.parse(order).name === 'Order');
  assert.deepEqual(
    [utils.extract(utils.clone(order)), utils.pick(paid, 'pick')],
    [data, { pick: 4 }],
  );
  assert.equal(typeof new Order().fork, 'function');
  assert.equal(Order.call({ parent: 'host' }).parent, 'host');
});

test('an own key __proto__ stays data', () => {
  const data = JSON.parse('{"__proto__": {"admin": true}}');
  const Form = createTypesCollection().define('Form', function () {
    Object.defineProperties(this, Object.getOwnPropertyDescriptors(data));
  });
  Form.define('Safe');
  const safe = new Form().Safe();
  setProps(safe, data);
  for (const copy of [
    safe.extract(),
    safe.pick('__proto__'),
    utils.parse(safe.parent()).props,
    JSON.parse(utils.toJSON(safe)),
    { ...getProps(safe) },
  ]) {
    assert.deepEqual([Object.keys(copy), copy.admin], [['__proto__'], undefined]);
  }
});
