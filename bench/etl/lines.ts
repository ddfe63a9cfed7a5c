// The example's steps with the least around them: no journal and no database, one row at a time,
// and JSON Lines for the results and the failures. Little hides what the pipeline itself costs.

import { once } from 'node:events';
import fs from 'node:fs';
import { finished } from 'node:stream/promises';
import { utils } from 'mnemonica';
import { readPayments, type Ledger } from '../../examples/etl/files.ts';
import { codecs, payments } from '../../examples/etl/payments.ts';
import { Payment, toEuros, type Rates } from '../../examples/etl/rules.ts';

function openLines(file: string) {
  const stream = fs.createWriteStream(file);
  let count = 0;
  return {
    async append(value: unknown) {
      if (!stream.write(`${JSON.stringify(value)}\n`)) await once(stream, 'drain');
      return ++count;
    },
    close: () => finished(stream.end()).then(() => count),
  };
}

type Job = (ledger: Ledger, saveFailure: (value: unknown) => Promise<unknown>) => Promise<unknown>;

async function withFiles(folder: string, job: Job) {
  const files = ['ledger', 'failures'].map((name) => openLines(`${folder}/${name}.jsonl`));
  const [ledger, failures] = files;
  await job(
    { insert: (key, { email, euros }) => ledger.append({ key, email, euros }) },
    failures.append,
  );
  const [passed, failed] = await Promise.all(files.map((file) => file.close()));
  return { passed, failed, skipped: 0 };
}

/** A failure is saved as its last good row and its error, with no history. */
export const onPlainObjects = (folder: string, rates: Rates) =>
  withFiles(folder, async (ledger, saveFailure) => {
    for await (const record of readPayments(folder)) {
      let row: object = record;
      try {
        const valid = (row = { id: record.id, ...Payment.parse(record) });
        const priced = (row = { ...valid, euros: toEuros(valid, rates) });
        row = { ...priced, entry: await ledger.insert(record.id, priced) };
      } catch (error) {
        const { name, message, stack } = error as Error;
        await saveFailure({ row: { ...row, card: undefined }, name, message, stack });
      }
    }
  });

export const onPipeline = (folder: string, rates: Rates) =>
  withFiles(folder, (ledger, saveFailure) =>
    payments.run(readPayments(folder), {
      env: { rates, ledger },
      key: (row) => row.id,
      onFailure: (failure) =>
        saveFailure(utils.snapshot(failure, { codecs, omit: ['card'], lossy: true })),
    }),
  );
