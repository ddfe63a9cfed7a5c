'use strict';

// What both processes need: the same types, and the same queue.

const { define, utils } = require('../..'); // 'mnemonica' in your project

/** @typedef {{ book(): Promise<string> }} Carrier */

const Order = define('Order', function (/** @type {string} */ item, /** @type {string} */ card) {
  this.item = item;
  this.card = card;
  this.status = 'new';
})
  .define('Paid', function (/** @type {bigint} */ cents) {
    this.cents = cents;
    this.status = 'paid';
  })
  .define('Shipped', async function (/** @type {Carrier} */ carrier) {
    this.parcel = await carrier.book();
    this.status = 'shipped';
    return this;
  })
  .lookup('Order');

const QUEUE = 'mnemonica-shipping';

/** The Redis server on this machine whose port is the first argument. */
function connectionFromArguments() {
  const port = Number(process.argv[2]);
  if (!port) throw new Error('Give the port of a local Redis server as the first argument');
  return { host: '127.0.0.1', port };
}

/**
 * @param {string} title
 * @param {object} instance
 */
function printLineage(title, instance) {
  for (const { type, timestamp, fields } of utils.lineage(instance)) {
    const values = Object.entries(fields).map(([name, value]) => `${name}=${value}`);
    console.log(`${title}: ${new Date(timestamp).toISOString()} ${type} ${values.join(' ')}`);
  }
}

module.exports = { Order, QUEUE, connectionFromArguments, printLineage };
