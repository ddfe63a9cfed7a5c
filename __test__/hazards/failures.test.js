'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { createTypesCollection, defineStackCleaner } = require('mnemonica');
const { caught, rejection } = require('../support/core.js');

function createShop() {
  const collection = createTypesCollection();
  const reported = [];
  collection.registerHook('creationError', ({ inheritedInstance }) => {
    reported.push(inheritedInstance);
  });
  const Cart = collection.define('Cart', function () {
    this.owner = 'Ada';
  });
  const declined = new RangeError('declined');
  Cart.define('Charge', function () {
    throw declined;
  });
  Cart.define('Transfer', async function () {
    await Promise.resolve();
    throw declined;
  }).define('Receipt');
  return { Cart, declined, reported };
}

describe('the creationError hook', () => {
  it('hears once of a sync and of an async failure, with what the caller then gets', async () => {
    const { Cart, declined, reported } = createShop();
    const cart = new Cart();
    const failures = [caught(() => cart.Charge()), await rejection(cart.Transfer().Receipt())];
    assert.equal(reported.length, 2);
    failures.forEach((errored, index) => {
      assert.equal(errored, reported[index]);
      assert.equal(errored.originalError, declined);
      assert.equal(errored.owner, 'Ada');
    });
  });
});

describe('an error that passes through nested constructors', () => {
  it('stays that of the step which failed, and is reported once', async () => {
    const { Cart, declined, reported } = createShop();
    Cart.define('Checkout', function () {
      this.parent().Charge();
    });
    Cart.define('Visit', async function () {
      await Promise.resolve();
      this.parent().Checkout();
    });
    const errored = await rejection(new Cart().Visit());
    assert.ok(errored instanceof RangeError && errored instanceof Cart.Charge);
    assert.equal(errored.originalError, declined);
    assert.deepEqual([reported.length, reported[0] === errored], [1, true]);
  });
});

describe('the stack of a failure', () => {
  it('shows who asked for a step of a rejected chain, and where it threw', async () => {
    const Order = createTypesCollection().define('Order', async function () {
      await new Promise(setImmediate);
      return this;
    });
    Order.define('Parcel', async function weighParcel() {
      await new Promise(setImmediate);
      throw new Error('too heavy');
    }).define('Label');
    const shipOrder = () => new Order().Parcel().Label();
    const { stack } = await rejection(shipOrder());
    assert.match(stack, /shipOrder/);
    assert.match(stack, /weighParcel/);
  });

  // Cleaners cannot be removed, so one test goes through the three cases.
  it('loses the frames that match: none with no cleaner, then of one, then of several', () => {
    const Order = createTypesCollection().define('Order', function () {
      throw new Error('no stock');
    });
    const alpha = () => new Order();
    const beta = () => alpha();
    const gamma = () => beta();
    const frames = () => [...new Set(caught(gamma).stack.match(/alpha|beta|gamma/g))];
    assert.deepEqual(frames(), ['alpha', 'beta', 'gamma']);
    defineStackCleaner(/beta/g);
    assert.deepEqual(frames(), ['alpha', 'gamma']);
    defineStackCleaner(/alpha/);
    defineStackCleaner(/matches nothing/y);
    assert.deepEqual(frames(), ['gamma']);
  });
});
