'use strict';

// The work that every contender does: four trivial steps, 16 rows at once.

const CONCURRENCY = 16;

/** @type {Record<string, (row: any) => object>} */
const STEPS = {
  Parsed: (row) => ({ amount: Number(row.text) }),
  Priced: (row) => ({ euros: row.amount * 2 }),
  Taxed: (row) => ({ tax: row.euros / 5 }),
  Summed: (row) => ({ total: row.euros + row.tax }),
};

/**
 * @param {number} count
 * @param {(index: number) => string} [idOf]
 */
function* rowsOf(count, idOf = String) {
  for (let index = 0; index < count; index++)
    yield { id: idOf(index), text: '2.5', currency: 'EUR', account: index % 100 };
}

/** What the totals of one row come to, to check that the work was done. */
const TOTAL_OF_A_ROW = 6;

module.exports = { CONCURRENCY, STEPS, TOTAL_OF_A_ROW, rowsOf };
