'use strict';

// What hardening code, reactive frameworks and old libraries do to other people's objects.

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { createTypesCollection } = require('mnemonica');
const { caught, shop, throwing } = require('../support/core.js');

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

describe('an addition to Object.prototype', () => {
  it('does not replace a method of the instances', (t) => {
    Object.defineProperty(Object.prototype, 'pick', { value: () => 'old', configurable: true });
    t.after(() => delete Object.prototype.pick);
    const { Order, sent } = shop();
    assert.deepEqual(sent.pick('by'), { by: 'post' });
    assert.deepEqual(Order.call({ by: 'sea' }).pick('by'), { by: 'sea' });
  });
});

describe('a reactive array', () => {
  it('is a list of keys to `pick`', () => {
    assert.deepEqual(shop().sent.pick(new Proxy(['item', 'by'], {})), { item: 'tea', by: 'post' });
  });
});
