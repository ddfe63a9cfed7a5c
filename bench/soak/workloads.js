'use strict';

const { createTypesCollection } = require('mnemonica');

/** A collection whose hooks count their calls, and which its own handlers and hooks can reach. */
function createShop(/** @type {() => void} */ onHook) {
  /** @type {any} */
  const collection = createTypesCollection();
  const Cart = collection.define(
    'Cart',
    /** @this {any} */
    function (/** @type {number} */ id) {
      this.id = id;
      this.shop = collection;
    },
  );
  Cart.define(
    'Order',
    class {
      isPaid = true;
    },
  );
  collection.registerHook('preCreation', () => (onHook(), collection));
  collection.registerHook('postCreation', onHook);
  return Cart;
}

/**
 * @typedef {object} Workload
 * @property {string} title
 * @property {number} count
 * @property {number} batch steps between turns of the event loop
 * @property {number} hookCallsPerStep
 * @property {(onHook: () => void) => (index: number) => unknown} prepare gives the step
 */

/** @type {Record<string, Workload>} */
const workloads = {
  constructions: {
    title: 'Constructions with two hooks, in one synchronous loop',
    count: 5_000_000,
    batch: Infinity,
    hookCallsPerStep: 2,
    prepare(onHook) {
      const Cart = createShop(onHook);
      let cart = /** @type {any} */ (undefined);
      // A new parent now and then, so that the layers which siblings share must be freed too.
      return (index) => (index % 10 === 0 ? (cart = new Cart(index)) : new cart.Order());
    },
  },
  collections: {
    title: 'Dropped collections, each with two types and two hooks',
    count: 100_000,
    // A native entry is freed by a finalizer, and those wait for the event loop.
    batch: 500,
    hookCallsPerStep: 4,
    prepare: (onHook) => (index) => new (createShop(onHook))(index).Order(),
  },
};

module.exports = { workloads };
