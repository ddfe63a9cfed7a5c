'use strict';

// A class that declares its fields can freeze `this` without the library having seen it.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { createTypesCollection, utils } = require('mnemonica');
const { shop } = require('../support/core.js');

const frozenClass = () =>
  class Price {
    cents;
    constructor(cents) {
      this.cents = cents;
      Object.freeze(this);
    }
  };

test('a flat root may freeze itself at once, since it has no fields to get', () => {
  const types = createTypesCollection({ flat: true });
  types.define(frozenClass()).define('Taxed');
  const taxed = new types.Price(5).Taxed();
  assert.deepEqual({ ...utils.restore(utils.snapshot(taxed), types) }, { cents: 5 });
  assert.ok(Object.isFrozen(utils.parent(taxed)));
});

test('under awaitReturn: false such a step keeps its chain', () => {
  const { types, Order, order } = shop({ awaitReturn: false });
  Order.define(frozenClass());
  const price = order.Price(5);
  for (const it of [price, utils.restore(utils.snapshot(price), types)])
    assert.deepEqual(utils.extract(it), { cents: 5, item: 'tea', state: 'new' });
  assert.equal(price.constructor.name, 'Price');
});
