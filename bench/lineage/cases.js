'use strict';

const assert = require('node:assert/strict');
const { createTypesCollection, utils } = require('../..');

/** @typedef {(size: number) => { run: () => unknown, check: (result: any) => void }} Case */

const types = createTypesCollection();
/** @type {any} */
const Shop = types.define('Shop', function (/** @type {number} */ id) {
  this.shop = `shop-${id}`;
});
types
  .define('Shop.Order', function (/** @type {number} */ id) {
    this.id = id;
    this.items = [{ sku: `sku-${id}`, count: 2 }];
    this.status = 'new';
  })
  .define('Paid', function (/** @type {number} */ cents) {
    this.cents = cents;
    this.status = 'paid';
  });

/**
 * `size` instances in families of 100: a shop, 33 orders on it, and two payments on each order.
 * @param {number} size
 * @returns {any[]} the payments
 */
function grow(size) {
  return Array.from({ length: size / 100 }, (_, id) => new Shop(id)).flatMap((shop) =>
    Array.from({ length: 33 }, (_, id) => new shop.Order(id)).flatMap((order) => [
      new order.Paid(100),
      new order.Paid(200),
    ]),
  );
}

/**
 * @param {(saved: unknown, collection: typeof types) => any} build
 * @returns {Case}
 */
function rebuilding(build) {
  return (size) => {
    const saved = utils.snapshot(grow(size), { args: true });
    return {
      run: () => build(saved, types),
      check: (payments) => assert.equal(utils.snapshot(payments).steps.length, size),
    };
  };
}

/**
 * @param {(payments: any[]) => any} read
 * @param {(result: any) => number} count how many instances the result is about
 * @returns {Case}
 */
function reading(read, count) {
  return (size) => {
    const payments = grow(size);
    return { run: () => read(payments), check: (result) => assert.equal(count(result), size) };
  };
}

/** @type {Record<string, Case>} */
const cases = {
  snapshot: reading(
    (payments) => utils.snapshot(payments, { args: true }),
    ({ steps }) => steps.length,
  ),
  restore: rebuilding(utils.restore),
  replay: rebuilding(utils.replay),
  graph: reading(utils.graph, (text) => text.split('<b>').length - 1),
};

module.exports = { cases };
