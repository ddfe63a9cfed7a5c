'use strict';

// What a user would write in place of the chains: plain rows, which have no history.

/** @typedef {(row: any, value: number) => object} Spread */

/** @type {Spread[]} */
const TWO_FIELDS = [
  (_, value) => ({ a1: value, a2: 'a' }),
  (row, value) => ({ ...row, b1: value, b2: 'b' }),
  (row, value) => ({ ...row, c1: value, c2: 'c' }),
  (row, value) => ({ ...row, d1: value, d2: 'd' }),
];

/** @type {Spread[]} */
const WORKING = [
  (_, id) => ({ id, sku: `sku-${id}`, count: Math.abs(id) + 2, price: 250 }),
  (row, least) => {
    const net = Math.round(row.price * row.count);
    return {
      ...row,
      code: row.sku.slice(4),
      isBulk: row.count > least,
      net,
      isValid: Number.isInteger(net),
    };
  },
  (row, rate) => {
    const tax = Math.round((row.net * rate) / 100);
    const discount = row.isBulk ? Math.floor(row.net / 10) : 0;
    return { ...row, rate, tax, gross: row.net + tax, discount };
  },
  (row, batch) => {
    const total = Math.max(0, row.gross - row.discount);
    return {
      ...row,
      batch,
      total,
      isLarge: total > 1000,
      state: row.isValid ? 'stored' : 'refused',
    };
  },
];

/** @param {Spread[]} steps */
function spreadBuilder([a, b, c, d]) {
  return () => d(c(b(a(undefined, 1), 2), 3), 4);
}

/** @param {Spread[]} steps */
function asyncSpreadBuilder(steps) {
  const [a, b, c, d] = steps.map(
    (step) => /** @type {Spread} */ (async (row, value) => step(row, value)),
  );
  return async () => d(await c(await b(await a(undefined, 1), 2), 3), 4);
}

module.exports = { TWO_FIELDS, WORKING, asyncSpreadBuilder, spreadBuilder };
