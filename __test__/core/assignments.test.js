'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { runInThisContext } = require('node:vm');
const { getProps } = require('mnemonica');
const { caught, shop } = require('../support/core.js');

// An assignment in a handler follows the rules of prototypes, for a first child and a later one.

function Noted(note) {
  this.note = note;
  this.a = this.b = this.c = note.length;
}

const twice = (make) => [make(), make()];

test('a child that was only assigned to is a full instance', () => {
  const { Order, order } = shop();
  const Type = Order.define(Noted);
  Type.define('Read', function () {});
  const children = twice(() => new order.Noted('ring'));
  for (const child of children) {
    assert.deepEqual(child.extract(), {
      note: 'ring',
      a: 4,
      b: 4,
      c: 4,
      item: 'tea',
      state: 'new',
    });
    assert.deepEqual(getProps(child).__args__, ['ring']);
    assert.ok(new child.Read() instanceof Type);
  }
  assert.equal(Object.getPrototypeOf(children[0]), Object.getPrototypeOf(children[1]));
});

test('an assignment meets a setter, wherever in the chain that is', () => {
  for (const holder of ['type', 'parent', 'root type']) {
    const { Order, Paid, paid } = shop();
    const Type = Paid.define('Noted', function (note) {
      this.note = note;
      this.a = this.b = this.c = note.length;
    });
    const receivers = [];
    const object = { type: Type.prototype, parent: paid, 'root type': Order.prototype }[holder];
    Object.defineProperty(object, 'note', {
      set(note) {
        receivers.push([note, this.item]);
      },
    });
    const children = twice(() => new paid.Noted('ring'));
    assert.deepEqual(
      children.map(Object.keys),
      twice(() => ['c', 'b', 'a']),
      holder,
    );
    assert.deepEqual(
      receivers,
      twice(() => ['ring', 'tea']),
    );
  }
});

test('an assignment to a field of a frozen parent fails', () => {
  const { Order } = shop();
  Order.define(Noted);
  const order = Object.freeze(new Order({ note: 'knock' }));
  for (const error of twice(() => caught(() => new order.Noted('ring'))))
    assert.match(error.message, /read only property 'note'/);
});

test('a Proxy in the chain sees each assignment, and no question', () => {
  const { Order, order } = shop();
  Order.define(Noted);
  const seen = [];
  const spy = (trap) => (target, key, value, receiver) => {
    seen.push(`${trap} ${String(key)}`);
    return Reflect[trap](target, key, value, receiver);
  };
  Object.setPrototypeOf(Order.prototype, new Proxy({}, { set: spy('set'), has: spy('has') }));
  twice(() => new order.Noted('ring'));
  assert.deepEqual(seen, twice(() => ['set note', 'set c', 'set b', 'set a']).flat());
});

for (const read of [
  'this.item',
  'this["item"]',
  'this?.item',
  'this /* a = */ .item',
  'this.\\u0069tem',
  'this.item == "tea" && "tea"',
  '[this][0].item',
  'super.parentItem',
  'eval("th" + "is").item',
]) {
  test(`a handler reads its parent through ${read}`, () => {
    const { Order, order } = shop();
    const home = runInThisContext(
      `({ run() { this.a = this.b = this.c = 1; this.copy = ${read}; } })`,
    );
    Object.setPrototypeOf(home, {
      get parentItem() {
        return this.item;
      },
    });
    Order.define('Copied', home.run);
    assert.deepEqual(
      twice(() => order.Copied().copy),
      ['tea', 'tea'],
    );
  });
}

for (const call of ['guard()', 'guard``', 'new guard']) {
  test(`an assignment meets the setter that ${call} has just put on the parent`, () => {
    const { Order, order } = shop();
    const source = `(function (guard) { ${call}; this.note = 1; this.a = this.b = this.c = 2; })`;
    Order.define('Guarded', runInThisContext(source));
    function guard() {
      Object.defineProperty(order, 'note', { set() {} });
    }
    assert.deepEqual(Object.keys(new order.Guarded(guard)), ['c', 'b', 'a']);
  });
}

test('the stack of a failure shows that the handler ran on an instance', () => {
  const { Order, order } = shop({ blockErrors: false });
  Order.define('Signed', function sign(name) {
    this.a = this.b = this.c = 1;
    this.initial = name[0];
  });
  for (const error of twice(() => caught(() => new order.Signed())))
    assert.match(error.stack, /at Mnemonica\.sign /);
});

test("a factory's function finds its instance in the chain from the start", () => {
  const { Order, order } = shop();
  Order.define(
    () =>
      function Made() {
        this.a = this.b = this.c = 1;
        this.copy = Made.prototype.__self__.item;
      },
  );
  assert.equal(new order.Made().copy, 'tea');
});
