'use strict';

// Both come from the sources and not from the bundle, so that they share their state.
const mnemonica = require('../../lib/api/index.js');
const values = require('../../lib/values/index.js');

class Money {
  constructor(cents) {
    this.cents = cents;
  }
}

const codecs = {
  Money: {
    is: (value) => value instanceof Money,
    encode: ({ cents }) => ({ cents }),
    decode: ({ cents }) => new Money(cents),
  },
};

const throughJson = (data) => JSON.parse(JSON.stringify(data));

/** A record as it comes back from a log. */
function reloaded(record, options, onRead) {
  const packed = throughJson(values.packRecords([record], options));
  return values.unpackRecords(packed, options, onRead).records[0];
}

const missing = (message) => ({ code: 'MNEMONICA_MISSING_VALUE', message });

module.exports = { ...values, mnemonica, Money, codecs, throughJson, reloaded, missing };
