'use strict';

// Usage: npm ci && node main.js REDIS_PORT
// Queues a paid order, and waits until worker.js, in another process, has shipped it.

const { Queue, QueueEvents } = require('bullmq');
const { utils } = require('../..'); // 'mnemonica' in your project
const { Order, QUEUE, connectionFromArguments, printLineage } = require('./shared.js');

async function main() {
  const connection = connectionFromArguments();
  const queue = new Queue(QUEUE, { connection });
  const events = new QueueEvents(QUEUE, { connection });
  await events.waitUntilReady();

  const order = new Order('teapot', '4242-4242');
  const paid = new order.Paid(2500n);
  printLineage('sent', paid);

  // A snapshot holds every step's values, and the card has no business in Redis.
  const job = await queue.add('ship', utils.snapshot(paid, { omit: ['card'] }), {
    attempts: 3,
  });
  printLineage('returned', utils.restore(await job.waitUntilFinished(events)));

  await Promise.all([queue.close(), events.close()]);
}

main();
