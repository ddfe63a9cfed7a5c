// The pipeline. job.ts runs it on one machine, and ../bullmq on many.

import { Decimal } from 'decimal.js';
import { pipeline } from 'mnemonica/pipeline';
import type { Ledger } from './files.ts';
import { Payment, toEuros, type CsvRow, type Rates } from './rules.ts';

export const codecs = {
  Decimal: { is: Decimal.isDecimal, encode: String, decode: (text: string) => new Decimal(text) },
};

export const payments = pipeline<CsvRow, { rates: Rates; ledger: Ledger }>('Payment', {
  codecs,
  omit: ['card'],
})
  .step('Valid', (row) => Payment.parse(row), { drop: ['card'] })
  .step('Priced', (row, { env }) => ({ euros: toEuros(row, env.rates) }))
  .batch('Stored', (rows, { env }) => env.ledger.insert(rows), {
    size: 500,
    checkpoint: true,
    attempts: 3,
  });
