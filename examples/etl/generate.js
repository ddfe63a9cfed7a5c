'use strict';

// Made-up payments. One in 200 has no amount, and some are in Swiss francs, which have no rate.

const fs = require('node:fs');
const path = require('node:path');
const { pipeline } = require('node:stream/promises');

const CURRENCIES = ['EUR', 'USD', 'GBP'];

/**
 * @param {number} rows
 * @param {number} francsEvery
 */
function* linesOf(rows, francsEvery) {
  yield 'id,email,card,amount,currency\n';
  for (let id = 1; id <= rows; id++) {
    const amount = id % 200 === 13 ? 'n/a' : (((id * 7919) % 99_991) / 100 + 1).toFixed(2);
    const currency =
      id % francsEvery === 42 % francsEvery ? 'CHF' : CURRENCIES[id % CURRENCIES.length];
    yield `${id},Buyer${id % 5000}@Example.com,4242-${id},${amount},${currency}\n`;
  }
}

/**
 * @param {string} folder gets `payments.csv`
 * @param {number} rows
 * @param {number} [francsEvery] one row in so many is in francs
 */
function generatePayments(folder, rows, francsEvery = 100) {
  return pipeline(
    linesOf(rows, francsEvery),
    fs.createWriteStream(path.join(folder, 'payments.csv')),
  );
}

module.exports = { generatePayments };
