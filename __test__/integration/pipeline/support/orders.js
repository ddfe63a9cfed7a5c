'use strict';

// Pipelines that a test and its worker processes share. Each step tells `env` of its call.

const { pipeline } = require('mnemonica/pipeline');

const orders = pipeline('Order')
  .step('Reserved', (_, { env }) => env.call('Reserved'), { checkpoint: true })
  .step('Checked', (_, { env }) => env.call('Checked'))
  .step('Charged', (_, { env }) => env.call('Charged'), { checkpoint: true })
  .step('Shipped', (_, { env }) => env.call('Shipped'));

const BATCH_SIZE = 5;

const batches = pipeline('Order')
  .step('Priced', ({ id }, { env }) => env.price(id), { checkpoint: true })
  .batch('Stored', (rows, { env }) => env.store(rows), {
    size: BATCH_SIZE,
    checkpoint: true,
    // So long that only full batches go.
    wait: 600_000,
  });

module.exports = { BATCH_SIZE, batches, orders };
