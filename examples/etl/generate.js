'use strict';

// Made-up payments. One in 200 has no amount, and one in 100 is in Swiss francs.

const fs = require('node:fs');
const path = require('node:path');
const { pipeline } = require('node:stream/promises');

const CURRENCIES = ['EUR', 'USD', 'GBP'];

/** @param {number} rows */
function* linesOf(rows) {
  yield 'id,email,card,amount,currency\n';
  for (let id = 1; id <= rows; id++) {
    const amount = id % 200 === 13 ? 'n/a' : (((id * 7919) % 99_991) / 100 + 1).toFixed(2);
    const currency = id % 100 === 42 ? 'CHF' : CURRENCIES[id % CURRENCIES.length];
    yield `${id},Buyer${id % 5000}@Example.com,4242-${id},${amount},${currency}\n`;
  }
}

/**
 * @param {string} folder gets `payments.csv`
 * @param {number} rows
 */
function generatePayments(folder, rows) {
  return pipeline(linesOf(rows), fs.createWriteStream(path.join(folder, 'payments.csv')));
}

module.exports = { generatePayments };
