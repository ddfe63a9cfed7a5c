// The import with mnemonica. plain.ts is the same job without.

import { openLedger, readPayments } from './files.ts';
import { payments } from './payments.ts';
import type { Rates } from './rules.ts';

const optionsFor = (folder: string, rates: Rates) => ({
  env: { rates, ledger: openLedger(folder) },
  journal: `${folder}/payments.db`,
  progress: true,
});

export const run = (folder: string, rates: Rates) =>
  payments.run(readPayments(folder), { ...optionsFor(folder, rates), key: (row) => row.id });

export const resume = (folder: string, rates: Rates) => payments.resume(optionsFor(folder, rates));
