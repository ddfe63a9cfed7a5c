'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { createTypesCollection, getProps, utils } = require('mnemonica');
const { assigning, shop } = require('../support/core.js');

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

test('a function handler sees new.target, and is what this is an instance of', () => {
  const { types, Order, order } = shop();
  function Asking() {
    this.seen = [new.target.name, this instanceof Asking];
  }
  function Guarded() {
    this.seen = this instanceof Guarded;
  }
  for (const handler of [Asking, Guarded]) [types, Order].forEach((scope) => scope.define(handler));
  assert.deepEqual(
    [new types.Asking().seen, order.Asking().seen],
    [
      ['Asking', true],
      ['Asking', true],
    ],
  );
  assert.deepEqual(
    [new types.Guarded().seen, order.Guarded().seen, order instanceof Guarded],
    [true, true, false],
  );
});

test('a class behaves as a class when it is a subtype', () => {
  class Stamped {
    static office = 'north';
    stamp() {
      return 'stamped';
    }
    describe() {
      return 'base';
    }
  }
  class Parcel extends Stamped {
    #weight = 2;
    get weight() {
      return this.#weight;
    }
    describe() {
      return `${super.describe()} ${this.item} ${this.#weight}`;
    }
  }
  const { Order } = shop();
  Order.prototype = { describe: () => 'order', stamp: () => 'order' };
  Order.define(Parcel);
  const parcel = new Order({ item: 'tea' }).Parcel();
  assert.deepEqual(
    [parcel.describe(), parcel.stamp(), parcel.weight, parcel.constructor.office],
    ['base tea 2', 'stamped', 2, 'north'],
  );
  assert.deepEqual(
    [
      parcel instanceof Parcel,
      parcel instanceof Stamped,
      new Stamped() instanceof Parcel,
      {} instanceof Stamped,
    ],
    [true, true, false, false],
  );
});

test("a getter on a function's prototype stays a getter", () => {
  const { Order, order } = shop();
  const handler = assigning();
  handler.prototype = {
    get double() {
      return this.sum * 2;
    },
  };
  Order.define('Summed', handler);
  assert.deepEqual([order.Summed({ sum: 1 }).double, order.Summed({ sum: 4 }).double], [2, 8]);
});
