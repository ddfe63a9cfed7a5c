'use strict';

// Files of failures. Each line is a real pipeline's snapshot, with other values put in.

const fs = require('node:fs');
const { pipeline } = require('../../entries/pipeline.js');
const { setProps, utils } = require('../../index.js');

/** @typedef {(row: number) => { message: string, currency: string }} Fault */

/** @type {Fault} */
function fewCauses(row) {
  if (row % 10 === 0) return { message: `the ledger refused order ${row}`, currency: 'EUR' };
  const currency = row % 10 < 7 ? 'CHF' : 'JPY';
  return { message: `no rate for ${currency}`, currency };
}

/**
 * A number in letters, so that it does not read as an id.
 * @param {number} number
 */
const wordOf = (number) => String(number).replace(/\d/g, (digit) => 'KLMNOPQRST'[Number(digit)]);

/**
 * One cause. Its commonest values are among too many to be counted exactly in one reading.
 * @type {Fault}
 */
function manyValues(row) {
  const currency = wordOf(Math.floor(1000 * ((row * Math.SQRT2) % 1) ** 3));
  return { message: `no rate for ${currency}`, currency };
}

/**
 * The row lacks the word, or these would be one cause.
 * @type {Fault}
 */
const allDifferent = (row) => ({ message: `no rate for ${wordOf(row)}`, currency: 'EUR' });

function template() {
  const input = { id: '@ID', email: 'Buyer@ID@Example.com', amount: '@ID.50', currency: '@CODE' };
  return pipeline('Payment')
    .step('Parsed', () => ({ email: input.email.replace('Buyer', 'buyer'), cents: '@ID50' }))
    .step('Priced', () => {
      throw new RangeError('@MESSAGE');
    })
    .one(input)
    .then(String, (failure) => {
      setProps(failure, { key: '@ID' });
      return JSON.stringify(utils.snapshot(failure));
    });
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

module.exports = { allDifferent, fewCauses, manyValues, writeFailures };
