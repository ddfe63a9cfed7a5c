'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { call, utils } = require('mnemonica');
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
