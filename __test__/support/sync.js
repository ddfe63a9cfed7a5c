'use strict';

const { pipeline } = require('mnemonica/pipeline');

/** Gives the list that the warnings of the test `t` go to, in place of stderr. */
function warningsOf(t) {
  const warnings = [];
  t.mock.method(process, 'emitWarning', (message, { code }) => warnings.push({ message, code }));
  return warnings;
}

/** A job that stores prices in `table`, and lists the calls of its checkpoints in `calls`. */
function createShop({ rate = 2, version, options } = {}, { table = new Map(), calls = [] } = {}) {
  function embed(row, { key }) {
    calls.push(`Embedded ${key}`);
    return { vector: [row.title?.length] };
  }
  function store(rows, { keys }) {
    calls.push(...keys.map((key) => `Stored ${key}`));
    for (const row of rows) table.set(String(row.id), row.euros);
  }
  function price(row) {
    if (row.price < 0 && !version) throw new RangeError('a negative price');
    return { euros: row.price * (row.currency === 'CHF' ? rate : 1) };
  }
  const steps = pipeline('Item', options)
    .filter('Public', (row) => !row.isDraft)
    .step('Priced', price, { version })
    .step('Embedded', embed, { checkpoint: true, reads: ['title'] })
    .batch('Stored', store, { size: 10, checkpoint: true });
  return { steps, table, calls, onMissing: (key) => void table.delete(key) };
}

const countsOf = (passed, skipped = 0, filtered = 0, failed = 0) => ({
  passed,
  failed,
  skipped,
  filtered,
});

module.exports = { countsOf, createShop, warningsOf };
