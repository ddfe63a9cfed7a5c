// The example's steps with the least around them: no journal and no database, and JSON Lines
// for the results and the failures. Little hides what the pipeline itself costs.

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
    /** Resolves to the number of the first line. */
    async append(values: unknown[]) {
      const first = count + 1;
      count += values.length;
      const text = values.map((value) => `${JSON.stringify(value)}\n`).join('');
      if (!stream.write(text)) await once(stream, 'drain');
      return first;
    },
    close: () => finished(stream.end()).then(() => count),
  };
}

type Job = (ledger: Ledger, saveFailure: (value: unknown) => Promise<unknown>) => Promise<unknown>;

async function withFiles(folder: string, job: Job) {
  const files = ['ledger', 'failures'].map((name) => openLines(`${folder}/${name}.jsonl`));
  const [ledger, failures] = files;
  const insert: Ledger['insert'] = async (rows) => {
    const first = await ledger.append(rows.map(({ id, email, euros }) => ({ id, email, euros })));
    return rows.map((_, at) => ({ entry: first + at }));
  };
  await job({ insert }, (failure) => failures.append([failure]));
  const [passed, failed] = await Promise.all(files.map((file) => file.close()));
  return { passed, failed, skipped: 0 };
}

/** A failure is saved as its last good row and its error, with no history. */
export const onPlainObjects = (folder: string, rates: Rates) =>
  withFiles(folder, async (ledger, saveFailure) => {
    const batch: Parameters<Ledger['insert']>[0] = [];
    for await (const record of readPayments(folder)) {
      let row: object = record;
      try {
        const valid = (row = { id: record.id, ...Payment.parse(record) });
        batch.push(Object.assign(valid, { euros: toEuros(valid, rates) }));
      } catch (error) {
        const { name, message, stack } = error as Error;
        await saveFailure({ row: { ...row, card: undefined }, name, message, stack });
      }
      if (batch.length === 500) await ledger.insert(batch.splice(0));
    }
    await ledger.insert(batch);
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
