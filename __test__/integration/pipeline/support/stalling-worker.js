'use strict';

// Usage: node stalling-worker.js REDIS_PORT STEP passes|fails
// Blocks its thread in STEP until a byte comes on stdin, so that its lock on the job runs out.

const fs = require('node:fs');
const { bullmqProcessor } = require('mnemonica/pipeline');
const { orders } = require('./orders.js');
const { LOOPBACK } = require('./programs.js');
const { bullmq } = require('./queues.js');

const [port, stallsIn, outcome] = process.argv.slice(2);

function call(step) {
  fs.writeSync(1, `${step}\n`);
  if (step !== stallsIn) return;
  fs.readSync(0, Buffer.alloc(1));
  if (outcome === 'fails') throw new Error('too late');
}

const processor = bullmqProcessor(orders, { env: { call } });
const worker = new bullmq.Worker(
  'rows',
  (job, token, signal) => processor(job, token, signal).finally(() => console.log('ended')),
  {
    connection: { host: LOOPBACK, port: Number(port) },
    lockDuration: 1500,
    skipStalledCheck: true,
  },
);
// BullMQ reports the lost lock too.
worker.on('error', () => {});
