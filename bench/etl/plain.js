'use strict';

// The job of examples/etl on plain objects. A failure is saved as its last good row, with no history.

const { JsonLines, Ledger, readPayments } = require('../../examples/etl/files.js');
const { RATES, Payment, toEuros } = require('../../examples/etl/rules.js');

/**
 * @param {string} folder
 * @param {(rows: number) => void} [onRow]
 */
async function importPayments(folder, onRow) {
  const ledger = new Ledger(folder, 1000);
  const failures = new JsonLines(folder, 'failures.jsonl');
  for await (const record of readPayments(folder)) {
    /** @type {any} */
    let row = record;
    try {
      row = Payment.parse(row);
      row = { ...row, euros: toEuros(row, RATES) };
      const entry = await ledger.insert({ id: row.id, email: row.email, euros: row.euros });
      row = { ...row, entry };
    } catch (error) {
      const { name, message, stack } = /** @type {Error} */ (error);
      await failures.append({ row: { ...row, card: undefined }, name, message, stack });
    }
    onRow?.(ledger.count + failures.count);
  }
  await Promise.all([ledger.close(), failures.close()]);
  return { stored: ledger.count, failed: failures.count };
}

module.exports = { importPayments };
