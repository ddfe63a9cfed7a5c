// The business rules, which know nothing of mnemonica.

import { Decimal } from 'decimal.js';
import { z } from 'zod';

export interface CsvRow {
  id: string;
  email: string;
  card: string;
  amount: string;
  currency: string;
}

/** Euros for one unit of each currency. */
export type Rates = Record<string, string>;

export const RATES: Rates = { EUR: '1', USD: '0.92', GBP: '1.17' };
export const CORRECTED_RATES: Rates = { ...RATES, CHF: '1.05' };

export const Payment = z.object({
  email: z.email().toLowerCase(),
  amount: z
    .string()
    .regex(/^\d+\.\d\d$/, 'is not a sum of money')
    .transform((text) => new Decimal(text)),
  currency: z.string().length(3),
});

export function toEuros(payment: { amount: Decimal; currency: string }, rates: Rates) {
  const { amount, currency } = payment;
  if (!Object.hasOwn(rates, currency)) throw new RangeError(`no rate for ${currency}`);
  return amount.times(rates[currency]).toDecimalPlaces(2);
}
