// What payments.ts and job.ts do, on plain objects: 16 rows at once, three tries of the insert, a
// journal that outlives a kill, no card in it, and progress. It keeps no history of a row's fields.

import { setImmediate } from 'node:timers/promises';
import pMap from 'p-map';
import { openDatabase, openLedger, readPayments, type Ledger } from './files.ts';
import { Payment, toEuros, type CsvRow, type Rates } from './rules.ts';

type Row = Omit<CsvRow, 'card'> & { card?: string };

function openJournal(folder: string) {
  const database = openDatabase(folder, 'plain.db');
  database.exec('CREATE TABLE IF NOT EXISTS rows (key TEXT PRIMARY KEY, row TEXT, error TEXT)');
  const find = database.prepare('SELECT 1 FROM rows WHERE key = ?');
  const put = database.prepare('REPLACE INTO rows VALUES (?, ?, ?)');
  const failed = database.prepare('SELECT row FROM rows WHERE error IS NOT NULL');
  let commit: Promise<void> | undefined;
  return {
    has: (key: string) => find.get(key) !== undefined,
    failed: () => failed.all().map(({ row }): Row => JSON.parse(String(row))),
    /** The rows of one turn of the event loop share a commit. */
    record(row: Row, error?: Error) {
      if (!commit) database.exec('BEGIN');
      const saved = error ? JSON.stringify({ ...row, card: undefined }) : null;
      put.run(row.id, saved, error?.stack ?? null);
      return (commit ??= setImmediate().then(() => {
        commit = undefined;
        database.exec('COMMIT');
      }));
    },
  };
}

async function store(row: Row, rates: Rates, ledger: Ledger) {
  const valid = { ...row, ...Payment.parse(row) };
  const priced = { ...valid, euros: toEuros(valid, rates) };
  for (let attempt = 1; ; attempt++) {
    try {
      return { ...priced, entry: await ledger.insert(row.id, priced) };
    } catch (error) {
      if (attempt === 3) throw error;
    }
  }
}

async function work(folder: string, rates: Rates, source?: AsyncIterable<Row>) {
  const [journal, ledger] = [openJournal(folder), openLedger(folder)];
  const counts = { passed: 0, failed: 0, skipped: 0 };
  const progress = setInterval(() => console.error(counts), 5000);
  async function take(row: Row) {
    if (source && journal.has(row.id)) return void counts.skipped++;
    let failure: Error | undefined;
    await store(row, rates, ledger).catch((error: Error) => (failure = error));
    await journal.record(row, failure);
    counts[failure ? 'failed' : 'passed']++;
  }
  try {
    await pMap(source ?? journal.failed(), take, { concurrency: 16 });
  } finally {
    clearInterval(progress);
  }
  return counts;
}

export const run = (folder: string, rates: Rates) => work(folder, rates, readPayments(folder));

export const resume = (folder: string, rates: Rates) => work(folder, rates);
