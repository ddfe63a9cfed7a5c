'use strict';

// Measures one cell of a table, and prints it as JSON.
// Usage: node --expose-gc one-case.js case INDEX LIBRARY|floor|spread, or: growth INDEX SIZE

const [table, index, column] = process.argv.slice(2);

async function measure() {
  if (table === 'growth') {
    const { SERIES, measureGrowth } = require('./growth.js');
    return measureGrowth(SERIES[Number(index)], require('mnemonica'), Number(column));
  }
  const { CASES } = require('./cases.js');
  const entry = CASES[Number(index)];
  return column === 'floor' || column === 'spread' ? entry[column]?.() : entry.measure(column);
}

measure().then((result) => console.log(JSON.stringify(result)));
