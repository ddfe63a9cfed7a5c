// Usage: npx tsx worker.ts REDIS_PORT FOLDER
// Start as many as you like. Kill one in the middle of a row, and another takes that row over.

import { Worker } from 'bullmq';
import { bullmqProcessor } from 'mnemonica/pipeline';
import { openLedger } from '../etl/files.ts';
import { payments } from '../etl/payments.ts';
import { RATES } from '../etl/rules.ts';
import { QUEUE, connectionFromArguments } from './queue.ts';

const connection = connectionFromArguments();
const env = { rates: RATES, ledger: openLedger(process.argv[3]) };

const worker = new Worker(QUEUE, bullmqProcessor(payments, { env, key: (row) => row.id }), {
  connection,
  // The jobs that a worker holds share their inserts.
  concurrency: 100,
  // Short, so that a dead worker's rows are taken over in seconds.
  lockDuration: 4000,
  stalledInterval: 1000,
});

process.once('SIGTERM', () => worker.close());
