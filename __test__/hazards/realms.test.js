'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const vm = require('node:vm');
const { createTypesCollection, defineStackCleaner, utils } = require('mnemonica');
const { caught } = require('../support/core.js');

const context = vm.createContext();
const foreign = (source) => vm.runInContext(`(${source})`, context);

describe('values of another realm', () => {
  it('serve as handlers, whose `Object.prototype` hides nothing of the parent', () => {
    const Cart = createTypesCollection().define(
      'Cart',
      class {
        toString() {
          return 'a cart';
        }
      },
    );
    Cart.define('Order', foreign('class { paid = true; total() { return 3; } }'));
    const order = new Cart().Order();
    assert.deepEqual([order.extract(), order.total(), `${order}`], [{ paid: true }, 3, 'a cart']);
  });

  it('are recognised as promises', async () => {
    const handler = foreign('async function () { this.paid = true; return this; }');
    const Order = createTypesCollection().define('Order', handler);
    Order.define('Parcel');
    assert.deepEqual((await new Order().Parcel()).extract(), { paid: true });
  });

  it('are recognised as errors', () => {
    const { define } = createTypesCollection();
    const Order = define('Order', foreign('function () { throw new RangeError("too many"); }'));
    const errored = caught(() => new Order());
    assert.ok(errored instanceof foreign('RangeError') && errored instanceof Order);
    assert.equal(errored.message, 'too many');

    const Cart = define('Cart');
    assert.equal(new Cart().exception(foreign('new Error("late")')).message, 'late');
    assert.throws(() => Cart.call(foreign('new Error("blocked")')), { message: 'blocked' });
  });

  it('are recognised as arrays, regular expressions and options', () => {
    assert.deepEqual(utils.pick({ a: 1, b: 2, c: 3 }, foreign('["a", "b"]')), { a: 1, b: 2 });

    const collection = createTypesCollection(foreign('{ submitStack: true }'));
    const Cart = collection.define('Cart');
    const inOtherRealm = () => new Cart().__stack__;
    assert.match(inOtherRealm(), /inOtherRealm/);
    defineStackCleaner(foreign('/inOtherRealm/'));
    assert.doesNotMatch(inOtherRealm(), /inOtherRealm/);
  });
});
