// What payments.ts and job.ts do, on plain objects: 500 rows an insert, three tries of it, a journal
// that outlives a kill, no card in it, and progress. It keeps no history of a row's fields.

import { inTransaction, openDatabase, openLedger, readPayments, type Ledger } from './files.ts';
import { Payment, toEuros, type CsvRow, type Rates } from './rules.ts';

type Row = Omit<CsvRow, 'card'> & { card?: string };
type Outcome = { row: Row; priced?: ReturnType<typeof price>; error?: Error };

function openJournal(folder: string) {
  const database = openDatabase(folder, 'plain.db');
  database.exec('CREATE TABLE IF NOT EXISTS rows (key TEXT PRIMARY KEY, row TEXT, error TEXT)');
  const find = database.prepare('SELECT 1 FROM rows WHERE key = ?');
  const put = database.prepare('REPLACE INTO rows VALUES (?, ?, ?)');
  const failed = database.prepare('SELECT row FROM rows WHERE error IS NOT NULL');
  const save = ({ row, error }: Outcome) =>
    put.run(
      row.id,
      error ? JSON.stringify({ ...row, card: undefined }) : null,
      error?.stack ?? null,
    );
  return {
    has: (key: string) => find.get(key) !== undefined,
    failed: () => failed.all().map(({ row }): Row => JSON.parse(String(row))),
    record: (outcomes: Outcome[]) => inTransaction(database, () => outcomes.forEach(save)),
  };
}

function price(row: Row, rates: Rates) {
  const valid = Payment.parse(row);
  return Object.assign(valid, { id: row.id, euros: toEuros(valid, rates) });
}

async function store(outcomes: Outcome[], ledger: Ledger) {
  for (let attempt = 1; ; attempt++) {
    try {
      return await ledger.insert(outcomes.flatMap(({ priced }) => priced ?? []));
    } catch (error) {
      if (attempt === 3) return outcomes.forEach((outcome) => (outcome.error ??= error as Error));
    }
  }
}

async function work(folder: string, rates: Rates, source?: AsyncIterable<Row>) {
  const [journal, ledger] = [openJournal(folder), openLedger(folder)];
  const counts = { passed: 0, failed: 0, skipped: 0 };
  const progress = setInterval(() => console.error(counts), 5000).unref();
  const batch: Outcome[] = [];
  async function flush() {
    await store(batch, ledger);
    journal.record(batch);
    for (const { error } of batch.splice(0)) counts[error ? 'failed' : 'passed']++;
  }
  for await (const row of source ?? journal.failed()) {
    try {
      if (source && journal.has(row.id)) counts.skipped++;
      else batch.push({ row, priced: price(row, rates) });
    } catch (error) {
      batch.push({ row, error: error as Error });
    }
    if (batch.length === 500) await flush();
  }
  await flush();
  clearInterval(progress);
  return counts;
}

export const run = (folder: string, rates: Rates) => work(folder, rates, readPayments(folder));

export const resume = (folder: string, rates: Rates) => work(folder, rates);
