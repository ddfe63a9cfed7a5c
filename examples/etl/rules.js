'use strict';

// The business rules, which know nothing of mnemonica.

const { Decimal } = require('decimal.js');
const { z } = require('zod');

/** @typedef {Record<string, string>} Rates euros for one unit of each currency */

/** @type {Rates} */
const RATES = { EUR: '1', USD: '0.92', GBP: '1.17' };

const Payment = z.object({
  id: z.coerce.number().int(),
  email: z.email().toLowerCase(),
  amount: z
    .string()
    .regex(/^\d+\.\d\d$/, 'is not a sum of money')
    .transform((text) => new Decimal(text)),
  currency: z.string().length(3),
});

/**
 * @param {{ amount: Decimal, currency: string }} payment
 * @param {Rates} rates
 */
function toEuros({ amount, currency }, rates) {
  if (!Object.hasOwn(rates, currency)) throw new RangeError(`no rate for ${currency}`);
  return amount.times(rates[currency]).toDecimalPlaces(2);
}

module.exports = { RATES, Payment, toEuros };
