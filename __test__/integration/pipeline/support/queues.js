'use strict';

const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { Program, packagesOf, startRedis } = require('./programs.js');

const bullmq = packagesOf('bullmq')('bullmq');

/** Only ends a test that hangs. */
const PATIENT = { timeout: 180_000 };

/** Resolves when no job is left to do. */
async function drained(queue) {
  while ((await queue.getJobCountByTypes('waiting', 'active', 'delayed')) > 0) await sleep(20);
}

/** A queue on a new Redis server. It and its workers last as long as the test `t`. */
async function createQueue(t) {
  const clients = [];
  // Registered first, because a client cannot close once its server is gone.
  t.after(() => Promise.all(clients.map((client) => client.close())));
  const connection = await startRedis(t);
  const queue = new bullmq.Queue('rows', { connection });
  clients.push(queue);
  return {
    queue,
    /** Starts a worker in this process. */
    work(processor, options) {
      const worker = new bullmq.Worker('rows', processor, { connection, ...options });
      clients.push(worker);
      return worker;
    },
    /** Starts a script of this folder, whose first argument is the server's port. */
    spawn: (script, ...args) =>
      new Program(t, process.execPath, [path.join(__dirname, script), connection.port, ...args]),
    /** Gives a job as it is stored, once the queue has nothing left to do. */
    async settled({ id }) {
      await drained(queue);
      return queue.getJob(id);
    },
  };
}

module.exports = { PATIENT, bullmq, createQueue, drained };
