'use strict';

// Usage: npm run bench [-- PATTERN], where PATTERN chooses rows by `Table: title`.

const harness = require('../lib/harness.js');
const { ROTATIONS } = require('./caches.js');
const { CASES } = require('./cases.js');
const { SERIES } = require('./growth.js');
const { measureHttp } = require('./http.js');
const { ORIGINALS } = require('./libraries.js');

/** @import { Case } from './cases.js' */

const { formatSpread, inFreshProcess, printHeader, printRow, spreadOf } = harness;

const ONE_CASE = require.resolve('./one-case.js');
const ONE_ROTATION = require.resolve('./one-rotation.js');
const PROCESSES = 5;
const TITLES = ['ours', ...ORIGINALS];
const pattern = new RegExp(process.argv[2] ?? '');

/**
 * Each table compares one contender with the originals, and may have a yardstick without a library.
 * @type {{ title: string, contender: string, yardstick?: ['floor' | 'spread', string], has: (entry: Case) => unknown }[]}
 */
const TABLES = [
  {
    title: 'Operation',
    contender: 'ours',
    yardstick: ['floor', 'Bare `Object.create`'],
    has: () => true,
  },
  {
    title: 'Flat',
    contender: 'flat',
    yardstick: ['spread', '`{ ...row }`'],
    has: ({ spread }) => spread,
  },
  {
    title: 'WebAssembly',
    contender: 'WebAssembly',
    has: ({ isOnWebAssemblyToo }) => isOnWebAssemblyToo,
  },
];

/** @param {Case} entry */
const tablesOf = (entry) =>
  TABLES.filter(({ title, has }) => has(entry) && pattern.test(`${title}: ${entry.title}`));

/**
 * The contenders take turns, so that a slow spell of the machine falls on all of them.
 * @param {Case} entry
 * @returns {Map<string, harness.Spread>}
 */
function measureCase(entry) {
  const tables = tablesOf(entry);
  const columns = [...tables.map(({ contender }) => contender), ...ORIGINALS];
  for (const { yardstick } of tables)
    if (yardstick && entry[yardstick[0]]) columns.push(yardstick[0]);
  const index = String(CASES.indexOf(entry));
  const rounds = Array.from({ length: entry.processes ?? PROCESSES }, () =>
    columns.map((column) => inFreshProcess(ONE_CASE, 'case', index, column)),
  );
  return new Map(
    columns.map((column, i) => [column, spreadOf(rounds.map((round) => round[i].median))]),
  );
}

function printOperations() {
  /** @type {Map<Case, Map<string, harness.Spread>>} */
  const measured = new Map();
  for (const table of TABLES) {
    const { contender, yardstick } = table;
    const entries = CASES.filter((entry) => tablesOf(entry).includes(table));
    if (entries.length === 0) continue;
    printHeader([table.title, 'ours', ...ORIGINALS, 'Gain', ...(yardstick ? [yardstick[1]] : [])]);
    for (const entry of entries) {
      const results = measured.get(entry) ?? measureCase(entry);
      measured.set(entry, results);
      /** @param {string} column */
      const cell = (column) => {
        const result = results.get(column);
        return result ? formatSpread(result, entry.unit) : '';
      };
      const gain = formatGain(
        [contender, ...ORIGINALS].map((it) => results.get(it)?.median ?? NaN),
      );
      const last = yardstick ? [cell(yardstick[0])] : [];
      printRow([entry.title, cell(contender), ...ORIGINALS.map(cell), gain, ...last]);
    }
  }
}

/** @param {number[]} times ours, and then the originals' */
function formatGain([ours, ...originals]) {
  const gain = Math.min(...originals) / ours;
  return `${gain.toLocaleString('en-US', { maximumSignificantDigits: 2 })}x`;
}

function printRotations() {
  const chosen = ROTATIONS.filter(({ title }) => pattern.test(`In turn: ${title}`));
  if (chosen.length > 0) printHeader(['In turn', ...TITLES, 'Gain']);
  for (const rotation of chosen) {
    for (const count of rotation.counts) {
      /** @type {harness.Spread[]} */
      const results = inFreshProcess(
        ONE_ROTATION,
        String(ROTATIONS.indexOf(rotation)),
        String(count),
      );
      printRow([
        `${rotation.title}: ${count.toLocaleString('en-US')}`,
        ...results.map((result) => formatSpread(result)),
        formatGain(results.map(({ median }) => median)),
      ]);
    }
  }
}

function printGrowth() {
  if (!SERIES.some(({ title }) => pattern.test(`Growth: ${title}`))) return;
  printHeader(['Growth', 'Sizes', 'Small', 'Medium', 'Large']);
  SERIES.forEach(({ title, sizes }, index) => {
    if (!pattern.test(`Growth: ${title}`)) return;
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
printRotations();
printGrowth();
printHttp();
