'use strict';

// Usage: npm run bench:pipeline -- [TABLE[:PATTERN]...] [--runs N]
// Prints the named tables, or else all but `random-keys` and `peers`. A pattern chooses cases by
// title. The cases of a table run in turns, each in a new process. It needs PostgreSQL, and for
// `peers` redis-server too.

const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { ensureInstalled } = require('../../scripts/lib/install.js');
const harness = require('../lib/harness.js');
const { startPostgres, startRedis } = require('./servers.js');
const TABLES = require('./tables/index.js');

/** @import { Figures, Place, Table } from './tables/index.js' */

const SERVERS = { postgres: startPostgres, redis: startRedis };

const { values, positionals } = parseArgs({
  options: { runs: { type: 'string' } },
  allowPositionals: true,
});

/** @param {string} request */
function choose(request) {
  const [name, pattern = ''] = request.split(/:(.*)/);
  if (!Object.hasOwn(TABLES, name))
    throw new Error(`There is no table ${name}, only ${Object.keys(TABLES).join(', ')}`);
  const table = TABLES[name];
  const matching = Object.keys(table.cases).filter((title) => new RegExp(pattern).test(title));
  if (matching.length === 0) throw new Error(`No case of ${name} matches ${pattern}`);
  return { name, table, titles: [...new Set([...(table.baselines ?? []), ...matching])] };
}

/** @type {(name: string, title: string, place: Place) => Figures} */
function runCase(name, title, place) {
  const folder = fs.mkdtempSync(path.join(place.folder, 'case-'));
  const script = path.join(__dirname, 'one-case.js');
  const figures = harness.inFreshProcess(script, name, title, JSON.stringify({ ...place, folder }));
  fs.rmSync(folder, { recursive: true });
  return figures;
}

/** @type {(samples: (number | undefined)[], unit: string) => string} */
function formatCell(samples, unit) {
  const known = samples.filter((sample) => sample !== undefined);
  if (known.length === 0) return '';
  const spread = harness.spreadOf(known);
  if (unit === '') return Math.max(...known).toLocaleString('en-US');
  const cell = harness.formatSpread(spread, unit);
  return known.length > 1 ? cell : cell.replace(/ ±.*/, '');
}

/** @type {(chosen: ReturnType<typeof choose>, place: Place) => void} */
function printTable({ name, table, titles }, place) {
  const turns = Array.from({ length: Number(values.runs ?? table.runs) }, () =>
    Object.fromEntries(titles.map((title) => [title, runCase(name, title, place)])),
  );
  /** @type {(title: string, figure: string) => number[]} */
  const samplesOf = (title, figure) => turns.map((turn) => turn[title][figure]);
  /** @param {string} title */
  const speedOf = (title) => harness.spreadOf(samplesOf(title, 'speed')).median;
  const { columns, baselines } = table;
  const headings = Object.values(columns).map(([heading]) => heading);
  harness.printHeader([table.title, ...headings, ...(baselines ? ['Time'] : [])]);
  for (const title of titles) {
    const cells = Object.entries(columns).map(([figure, [, unit]]) =>
      formatCell(samplesOf(title, figure), unit),
    );
    if (baselines) {
      const ratio = Math.max(...baselines.map(speedOf)) / speedOf(title);
      cells.push(`${ratio.toLocaleString('en-US', { maximumSignificantDigits: 3 })}x`);
    }
    harness.printRow([title, ...cells]);
  }
}

async function main() {
  const usual = Object.keys(TABLES).filter((name) => !TABLES[name].isOnRequest);
  const chosen = (positionals.length > 0 ? positionals : usual).map(choose);
  ensureInstalled(__dirname);
  harness.printMachine();
  for (const choice of chosen) {
    /** @type {Place} */
    const place = { folder: fs.mkdtempSync(path.join(os.tmpdir(), 'mnemonica-bench-')) };
    const stops = [];
    try {
      for (const server of choice.table.servers ?? []) {
        const { port, stop } = await SERVERS[server](place.folder);
        place[server] = port;
        stops.push(stop);
      }
      printTable(choice, place);
    } finally {
      await Promise.all(stops.map((stop) => stop()));
      fs.rmSync(place.folder, { recursive: true });
    }
  }
}

main();
