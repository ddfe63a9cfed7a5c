'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { inspect } = require('node:util');
const { errors, getProps } = require('mnemonica');
const { shop, throwing } = require('../support/core.js');

// What the original does and a faster object model could easily lose, then where we part from it.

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

test('getProps(this) and this.Sub work during construction', () => {
  const { Order, order } = shop();
  const look = (self) =>
    Object.assign(self, { args: getProps(self).__args__, inner: self.Inner() });
  Order.define(function Plain() {
    look(this);
  }).define('Inner');
  Order.define(
    class Classy {
      constructor() {
        look(this);
      }
    },
  ).define('Inner');
  for (const [made, value] of [
    [order.Plain(1), 1],
    [order.Classy(2), 2],
    [order.Classy(3), 3],
  ]) {
    assert.deepEqual([made.args, made.inner.parent() === made], [[value], true]);
  }
});

test('a subtype defined later appears on existing instances', () => {
  const { Order, Sent, sent } = shop();
  const onObject = Order.call({});
  const [Lost, Held] = [Sent.define('Lost'), Order.define('Held')];
  assert.ok(sent.Lost() instanceof Lost && onObject.Held() instanceof Held);
});

test('a creationError hook that returns true makes the error the result', async () => {
  const { types, Order, order } = shop();
  Order.define('Now', throwing());
  Order.define('Later', async (error) => {
    throw error;
  });
  types.registerHook('creationError', () => true);
  for (const result of [order.Now(new RangeError('x')), await order.Later(new RangeError('x'))]) {
    assert.ok(result instanceof RangeError && result instanceof Order);
  }
});

test('a frozen instance can be a parent', () => {
  const { order } = shop();
  assert.deepEqual(
    Object.freeze(Object.freeze(order).Paid({ sum: 1 }))
      .Sent()
      .extract(),
    { sum: 1, item: 'tea', state: 'new' },
  );
});

test('console.log shows the type and the own fields', () => {
  const { Order, order, sent } = shop();
  Order.define(
    class Boxed {
      size = 1;
    },
  );
  assert.deepEqual(
    [order, sent, order.Boxed()].map((it) => inspect(it)),
    ["Order { item: 'tea', state: 'new' }", "Sent { by: 'post' }", 'Boxed { size: 1 }'],
  );
});

test('a child is an instance of its parent instance', () => {
  const { order, sent } = shop();
  assert.deepEqual([sent instanceof order, order instanceof sent], [true, false]);
});

test('siblings share their layers', () => {
  const { Order, order, paid } = shop();
  assert.equal(Object.getPrototypeOf(order.Paid()), Object.getPrototypeOf(paid));
  assert.notEqual(Object.getPrototypeOf(new Order().Paid()), Object.getPrototypeOf(paid));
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

test('error classes have primitive names', () => {
  for (const [name, errorClass] of Object.entries(errors)) assert.equal(errorClass.name, name);
});

test("the name of another step's subtype is in an instance, but has no value", () => {
  const { order } = shop();
  assert.deepEqual(['Sent' in order, order.Sent], [true, undefined]);
});
