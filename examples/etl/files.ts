// The job's input and output, which know nothing of mnemonica either.

import fs from 'node:fs';
import path from 'node:path';
import { DatabaseSync } from '@photostructure/sqlite'; // node:sqlite, for Node 20 too
import { parse } from 'csv-parse';
import type { Decimal } from 'decimal.js';
import type { CsvRow } from './rules.ts';

export function readPayments(folder: string): AsyncIterable<CsvRow> {
  const parser = parse({ columns: true });
  const file = fs.createReadStream(path.join(folder, 'payments.csv'));
  return file.on('error', (error) => parser.destroy(error)).pipe(parser);
}

export function openDatabase(folder: string, name: string) {
  const database = new DatabaseSync(path.join(folder, name), { timeout: 5000 });
  database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL');
  return database;
}

/** Makes all the changes of `work`, or none. */
export function inTransaction<T>(database: ReturnType<typeof openDatabase>, work: () => T) {
  database.exec('BEGIN IMMEDIATE');
  try {
    const result = work();
    database.exec('COMMIT');
    return result;
  } finally {
    if (database.isTransaction) database.exec('ROLLBACK');
  }
}

export interface Ledger {
  /** Resolves to the number of each payment's entry. */
  insert(payments: { id: string; email: string; euros: Decimal }[]): Promise<{ entry: number }[]>;
}

/**
 * A kill can come between an insert and the note that it has passed, and then the insert runs again.
 * The unique key makes that harmless. `writes` is there only to show how often it happens.
 */
export function openLedger(folder: string): Ledger & { close(): void } {
  const database = openDatabase(folder, 'ledger.db');
  database.exec(`CREATE TABLE IF NOT EXISTS ledger (
    entry INTEGER PRIMARY KEY, key TEXT UNIQUE, email TEXT, euros TEXT, writes INTEGER DEFAULT 1)`);
  const insert = database.prepare(`INSERT INTO ledger (key, email, euros) VALUES (?, ?, ?)
    ON CONFLICT (key) DO UPDATE SET writes = writes + 1 RETURNING entry`);
  return {
    insert: async (payments) =>
      inTransaction(database, () =>
        payments.map(({ id, email, euros }) => ({
          entry: Number(insert.all(id, email, euros.toFixed(2))[0].entry),
        })),
      ),
    close: () => database.close(),
  };
}
