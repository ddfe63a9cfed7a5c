'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { shop } = require('../support/core.js');

test('a child is an instance of its parent instance', () => {
  const { order, sent } = shop();
  assert.deepEqual([sent instanceof order, order instanceof sent], [true, false]);
});

test('an instance is an Object, unless its root is not', () => {
  const { types, Order } = shop();
  assert.deepEqual(
    [
      new (types.define('Arrow', () => null))() instanceof Object,
      Order.call(Object.create(null)) instanceof Object,
    ],
    [true, false],
  );
});

test('instanceof compares identity, not names', () => {
  const [here, there] = [shop(), shop()];
  class Order {}
  assert.deepEqual(
    [here.sent, there.sent, new Order(), null, undefined, 5].map(
      (value) => value instanceof here.Order,
    ),
    [true, false, false, false, false, false],
  );
  assert.equal(there.sent instanceof here.order, false);
});
