'use strict';

// Hardening code freezes other people's objects, and their prototypes.

const assert = require('node:assert/strict');
const { describe, it, test } = require('node:test');
const { createTypesCollection } = require('mnemonica');
const { caught, shop, throwing } = require('../support/core.js');

test('a frozen instance can be a parent', () => {
  const { order } = shop();
  assert.deepEqual(
    Object.freeze(Object.freeze(order).Paid({ sum: 1 }))
      .Sent()
      .extract(),
    { sum: 1, item: 'tea', state: 'new' },
  );
});

describe('a chain that is frozen link by link', () => {
  it('does not keep later subtypes from later instances', () => {
    const { Order, order } = shop();
    for (let link = order; link !== Object.prototype; link = Object.getPrototypeOf(link))
      Object.freeze(link);
    const Cancelled = Order.define('Cancelled', function () {});
    assert.ok(new Order().Cancelled() instanceof Cancelled);
  });
});

describe('a failure that is frozen', () => {
  it('still passes through an outer constructor', () => {
    const { define } = createTypesCollection();
    const errored = caught(() => new (define('Inner', throwing()))(new Error('inner')));
    for (const part of [errored, errored.reasons, errored.surplus]) Object.freeze(part);
    assert.equal(
      caught(() => new (define('Outer', throwing()))(errored)),
      errored,
    );
  });
});
