'use strict';

// Usage: npm run bench [-- PATTERN], where PATTERN chooses rows by their title.

const harness = require('../lib/harness.js');
const { CASES } = require('./cases.js');
const { SERIES } = require('./growth.js');
const { measureHttp } = require('./http.js');
const { LIBRARIES } = require('./libraries.js');

const { formatSpread, inFreshProcess, printHeader, printRow, spreadOf } = harness;

const ONE_CASE = require.resolve('./one-case.js');
const PROCESSES = 5;
const TITLES = Object.keys(LIBRARIES);
const pattern = new RegExp(process.argv[2] ?? '');

/**
 * The libraries take turns, so that a slow spell of the machine falls on all of them.
 * @param {number} index
 * @param {number} processes
 * @returns {harness.Spread[]}
 */
function measureCase(index, processes) {
  const rounds = Array.from({ length: processes }, () =>
    TITLES.map((title) => inFreshProcess(ONE_CASE, 'case', String(index), title)),
  );
  return TITLES.map((_, column) => spreadOf(rounds.map((round) => round[column].median)));
}

function printOperations() {
  if (!CASES.some(({ title }) => pattern.test(title))) return;
  printHeader(['Operation', ...TITLES, 'Gain', 'Bare `Object.create`']);
  CASES.forEach(({ title, unit, floor, processes = PROCESSES }, index) => {
    if (!pattern.test(title)) return;
    const results = measureCase(index, processes);
    const [ours, ...originals] = results.map(({ median }) => median);
    const gain = (Math.min(...originals) / ours).toLocaleString('en-US', {
      maximumSignificantDigits: 2,
    });
    const bare = floor
      ? formatSpread(inFreshProcess(ONE_CASE, 'case', String(index), 'floor'), unit)
      : '';
    printRow([title, ...results.map((result) => formatSpread(result, unit)), `${gain}x`, bare]);
  });
}

function printGrowth() {
  if (!SERIES.some(({ title }) => pattern.test(title))) return;
  printHeader(['Growth', 'Sizes', 'Small', 'Medium', 'Large']);
  SERIES.forEach(({ title, sizes }, index) => {
    if (!pattern.test(title)) return;
    const cells = sizes.map((size) =>
      formatSpread(inFreshProcess(ONE_CASE, 'growth', String(index), String(size))),
    );
    printRow([title, sizes.map((size) => size.toLocaleString('en-US')).join(' / '), ...cells]);
  });
}

async function printHttp() {
  const title = 'HTTP pipeline';
  if (!pattern.test(title)) return;
  printHeader([title, 'Requests a second', 'p99']);
  for (const library of TITLES) {
    const { perSecond, p99 } = await measureHttp(library);
    printRow([library, Math.round(perSecond).toLocaleString('en-US'), `${p99} ms`]);
  }
}

harness.printMachine();
printOperations();
printGrowth();
printHttp();
