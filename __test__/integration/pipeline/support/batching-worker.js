'use strict';

// Usage: node batching-worker.js REDIS_PORT [hangs]
// Prints each call as JSON. One that hangs never ends its second batch.

const { bullmqProcessor } = require('mnemonica/pipeline');
const { BATCH_SIZE, batches } = require('./orders.js');
const { LOOPBACK } = require('./programs.js');
const { bullmq } = require('./queues.js');

const [port, hangs] = process.argv.slice(2);
let calls = 0;

const env = {
  price(id) {
    console.log(JSON.stringify({ priced: [id] }));
    return { cents: 100 * id };
  },
  async store(rows) {
    const ids = rows.map(({ id }) => id);
    const isLast = hangs && ++calls === 2;
    console.log(JSON.stringify(isLast ? { begun: ids } : { stored: ids }));
    if (isLast) await new Promise(() => {});
    return rows.map(({ cents }) => ({ entry: `E${cents}` }));
  },
};

const worker = new bullmq.Worker('rows', bullmqProcessor(batches, { env }), {
  connection: { host: LOOPBACK, port: Number(port) },
  concurrency: BATCH_SIZE,
  lockDuration: hangs ? 2000 : 30_000,
  stalledInterval: 200,
});
process.once('SIGTERM', () => worker.close());
