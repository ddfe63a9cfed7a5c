'use strict';

// Job -> Row -> Valid -> Priced -> Stored, and how a failure of any of them is saved and loaded.

const { Decimal } = require('decimal.js');
const { createTypesCollection, utils } = require('../..'); // 'mnemonica' in your project
const { Payment, toEuros } = require('./rules.js');

/** @import { Ledger } from './files.js' */
/** @import { Rates } from './rules.js' */

const types = createTypesCollection({ flat: true });

const Job = types.define(
  'Job',
  function (/** @type {Rates} */ rates, /** @type {Ledger | undefined} */ ledger) {
    this.rates = rates;
    this.ledger = ledger;
  },
);

Job.define('Row', function (/** @type {Record<string, string>} */ record) {
  Object.assign(this, record);
})
  .define(
    'Valid',
    /** @this {any} */
    function () {
      Object.assign(this, Payment.parse(this));
      delete this.card;
    },
  )
  .define(
    'Priced',
    /** @this {any} */
    function () {
      this.euros = toEuros(this, this.rates);
    },
  )
  .define(
    'Stored',
    /** @this {any} */
    async function () {
      this.entry = await this.ledger.insert({ id: this.id, email: this.email, euros: this.euros });
      return this;
    },
  );

const codecs = {
  Decimal: {
    is: Decimal.isDecimal,
    encode: String,
    decode: (/** @type {string} */ text) => new Decimal(text),
  },
};

/**
 * The job is saved by name alone, so that a failure is small and brings no stale rates back.
 * @param {any} error
 * @param {object} job
 */
function saveFailure(error, job) {
  return utils.snapshot(error, { args: true, omit: ['card'], codecs, refs: { job } });
}

/**
 * @param {unknown} saved
 * @param {object} job the one that the row is to stand on now
 * @returns {any}
 */
function loadFailure(saved, job) {
  return utils.restore(saved, types, { codecs, refs: { job } });
}

module.exports = { Job, saveFailure, loadFailure };
