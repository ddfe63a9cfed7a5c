'use strict';

/** @import { FlatLayers } from './layers.js' */
/** @import { Base } from './trie.js' */

/** How many orders of steps a type keeps layers for. Each takes about 2 kB. */
const MAX_ORDERS = 256;

/** The layers for one order of steps. They are dropped when the type evicts the order. */
class Order {
  /**
   * A map of one entry, so that the type does not keep the earlier steps' collection alive.
   * @type {WeakMap<Base, FlatLayers> | undefined}
   */
  layers;

  /** @param {FlatLayers} layers */
  constructor(layers) {
    this.layers = new WeakMap().set(layers.below, layers);
  }
}

/**
 * With `strictChain: false`, each order of steps needs layers of its own, and there can be any
 * number of orders. So a type keeps only the most recently used. A `WeakRef` would not help: it
 * holds its target until the event loop turns, which never happens during a long loop.
 */
class RecentOrders {
  /**
   * The least recently used comes first.
   * @type {Set<Order>}
   */
  #orders = new Set();

  /** @param {FlatLayers} layers */
  add(layers) {
    if (this.#orders.size === MAX_ORDERS) {
      const [oldest] = this.#orders;
      this.#orders.delete(oldest);
      oldest.layers = undefined;
    }
    const order = new Order(layers);
    this.#orders.add(order);
    return order;
  }

  /**
   * The layers of `order`, unless they were dropped.
   * @param {Order} order
   * @param {Base} below
   */
  use(order, below) {
    if (this.#orders.delete(order)) this.#orders.add(order);
    return order.layers?.get(below);
  }
}

module.exports = { Order, RecentOrders };
