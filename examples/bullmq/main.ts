// Usage: npx tsx main.ts REDIS_PORT FOLDER
// Queues 1,000 generated payments, waits for the workers, and writes FOLDER/failures.jsonl.

import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Queue } from 'bullmq';
import { bullmqFailures } from 'mnemonica/pipeline';
import { readPayments } from '../etl/files.ts';
import { generatePayments } from '../etl/generate.js';
import { QUEUE, connectionFromArguments } from './queue.ts';

async function main(folder: string) {
  const queue = new Queue(QUEUE, { connection: connectionFromArguments() });
  await generatePayments(folder, 1000);
  // A job's data is stored as it is given, and a card has no business in Redis.
  for await (const row of readPayments(folder)) await queue.add('payment', { ...row, card: '' });
  while ((await queue.getJobCountByTypes('waiting', 'active')) > 0) await sleep(100);

  const lines = (await bullmqFailures(queue)).map((snapshot) => `${JSON.stringify(snapshot)}\n`);
  fs.writeFileSync(`${folder}/failures.jsonl`, lines.join(''));
  console.log(`${await queue.getCompletedCount()} passed, ${lines.length} failed`);
  await queue.close();
}

main(process.argv[3]);
