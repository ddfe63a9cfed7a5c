'use strict';

// Files of failures. Each line is a real pipeline's snapshot, with other values put in.

const fs = require('node:fs');
const { pipeline } = require('../../entries/pipeline.js');
const { utils } = require('../../index.js');

/** @typedef {(row: number) => { message: string, currency: string }} Fault */

/** @type {Fault} */
function fewCauses(row) {
  if (row % 10 === 0) return { message: `the ledger refused order ${row}`, currency: 'EUR' };
  const currency = row % 10 < 7 ? 'CHF' : 'JPY';
  return { message: `no rate for ${currency}`, currency };
}

/**
 * In letters, since messages that differ in a number would be one cause.
 * @type {Fault}
 */
function allDifferent(row) {
  const currency = String(row).replace(/\d/g, (digit) => 'KLMNOPQRST'[Number(digit)]);
  return { message: `no rate for ${currency}`, currency };
}

function template() {
  const input = { id: '@ID', email: 'Buyer@ID@Example.com', amount: '@ID.50', currency: '@CODE' };
  return pipeline('Payment')
    .step('Parsed', () => ({ email: input.email.replace('Buyer', 'buyer'), cents: '@ID50' }))
    .step('Priced', () => {
      throw new RangeError('@MESSAGE');
    })
    .one(input)
    .then(String, (failure) => JSON.stringify(utils.snapshot(failure)));
}

/**
 * @param {string} file
 * @param {number} rows
 * @param {Fault} faultOf
 */
async function writeFailures(file, rows, faultOf) {
  const line = await template();
  const lines = function* () {
    for (let row = 0; row < rows; row++) {
      const { message, currency } = faultOf(row);
      const filled = line.replaceAll('@MESSAGE', message).replace('@CODE', currency);
      yield `${filled.replaceAll('@ID', String(row))}\n`;
    }
  };
  await require('node:stream/promises').pipeline(lines, fs.createWriteStream(file));
}

module.exports = { allDifferent, fewCauses, writeFailures };
