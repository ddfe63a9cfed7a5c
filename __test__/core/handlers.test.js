'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { createTypesCollection, getProps, utils } = require('mnemonica');
const { shop } = require('../support/core.js');

test('a bound function is a handler, for a root and for any number of children', () => {
  const { types, Order, order } = shop();
  function audit(log, entry) {
    this.entry = entry;
    log.push(this.item);
  }
  const log = [];
  Order.define('Audited', audit.bind(null, log));
  assert.equal(new (types.define('Audit', audit.bind(null, [])))(1).entry, 1);
  for (let i = 0; i < 40; i++) assert.equal(order.Audited(i).entry, i);
  assert.deepEqual(log, Array(40).fill('tea'));
});

test('a compiled class finds its real prototype behind `this`', () => {
  const lock = (compiled) => Object.defineProperty(compiled, 'prototype', { writable: false });
  const check = (self, { prototype }) => assert.ok({}.isPrototypeOf.call(prototype, self));
  const Base = lock(function Base() {
    check(this, Base);
    this.label = `one ${this.item}`;
  });
  class Native extends Base {}
  const { Order, order } = shop();
  for (const handler of [Base, Native]) {
    Order.define(handler);
    for (const made of [order[handler.name](1), order[handler.name](1)]) {
      assert.deepEqual([made.label, getProps(made).__args__], ['one tea', [1]]);
      assert.ok(made instanceof Base && {}.isPrototypeOf.call(order, made));
    }
  }
});

test('a class that resolves to nothing gives its instance under awaitReturn: false', async () => {
  const { Order, order } = shop({ awaitReturn: false });
  Order.define(
    class Queued {
      constructor(place) {
        if (place) this.place = place;
        return Promise.resolve();
      }
    },
  );
  const [first, unseen, second] = await Promise.all([1, 0, 2].map((n) => order.Queued(n)));
  assert.deepEqual([first.place, unseen, second.place, second.item], [1, undefined, 2, 'tea']);
});

for (const [kind, create] of Object.entries({
  function: () =>
    Object.assign(
      function () {
        this.isOn = true;
      },
      { prototype: { glow: () => 'warm' } },
    ),
  class: () =>
    class {
      isOn = true;
      glow() {
        return 'warm';
      }
    },
})) {
  test(`the first instance of a ${kind} may become the prototype of its own handler's`, () => {
    const Lamp = create();
    const Type = createTypesCollection().define('Lamp', Lamp);
    const first = new Type();
    Object.setPrototypeOf(Lamp.prototype, first);
    for (const lamp of [new Lamp(), first, new Type()]) {
      assert.deepEqual([lamp.isOn, lamp.glow(), lamp.missing], [true, 'warm', undefined]);
      assert.ok(lamp instanceof Type && lamp instanceof Object);
    }
    assert.equal(utils.extract(new Type()).isOn, true);
  });
}
