'use strict';

// Usage: node worker.js REDIS_PORT [hangs]
// A worker that prints each step that it runs. One that hangs never gets past `Shipped`.

const { bullmqProcessor, pipeline } = require('mnemonica/pipeline');
const { packagesOf } = require('./programs.js');

const [port, hangs] = process.argv.slice(2);
let isBusy = true;

const orders = pipeline('Order')
  .step('Parsed', (row) => (console.log('Parsed'), { cents: BigInt(row.cents) }))
  .step('Charged', (_, { key }) => (console.log('Charged'), { receipt: `R-${key}` }), {
    checkpoint: true,
  })
  .step('Packed', () => console.log('Packed'))
  .step('Shipped', async () => {
    console.log('Shipped');
    if (hangs) await new Promise(() => {});
    if (!isBusy) return { parcel: 'P-1' };
    isBusy = false;
    throw new Error('the carrier is busy');
  });

const worker = new (packagesOf('bullmq')('bullmq').Worker)('orders', bullmqProcessor(orders), {
  connection: { host: '127.0.0.1', port: Number(port) },
  lockDuration: 2000,
  stalledInterval: 500,
});
worker.waitUntilReady().then(() => console.log('ready'));
process.once('SIGTERM', () => worker.close());
