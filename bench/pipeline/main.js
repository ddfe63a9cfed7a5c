'use strict';

// Usage: npm run bench:pipeline -- [PATTERN] [RUNS]
// Pipelines beside p-map, BullMQ and DBOS, in turns, each in a new process. It needs redis-server
// and PostgreSQL. The pattern chooses contenders by title; `Growth` is the second table.

const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { ensureInstalled } = require('../../scripts/lib/install.js');
const harness = require('../lib/harness.js');
const CONTENDERS = require('./contenders.js');
const { startPostgres, startRedis } = require('./servers.js');

/** @import { Place } from './contenders.js' */

const pattern = new RegExp(process.argv[2] ?? '');
const runs = Number(process.argv[3] ?? 5);

/**
 * Gives, for each case, the spread of its speed and of its peak memory.
 * @param {Place} place
 * @param {[title: string, ...rows: string[]][]} cases
 */
function measure(place, cases) {
  const script = path.join(__dirname, 'one-case.js');
  const turns = Array.from({ length: runs }, () =>
    cases.map(([title, ...rows]) => {
      const folder = fs.mkdtempSync(path.join(place.folder, 'journals-'));
      const result = harness.inFreshProcess(
        script,
        title,
        JSON.stringify({ ...place, folder }),
        ...rows,
      );
      fs.rmSync(folder, { recursive: true });
      return result;
    }),
  );
  return cases.map((_, at) => ({
    speed: harness.spreadOf(turns.map((turn) => turn[at].speed)),
    memory: harness.spreadOf(turns.map((turn) => turn[at].megabytes)),
  }));
}

/** @type {(place: Place, titles: string[]) => void} */
function compare(place, titles) {
  const results = measure(
    place,
    titles.map((title) => [title]),
  );
  harness.printHeader(['Four trivial steps', 'Speed', 'Time against the first']);
  for (const [at, { speed }] of results.entries()) {
    const ratio = results[0].speed.median / speed.median;
    const times = ratio.toLocaleString('en-US', { maximumSignificantDigits: 3 });
    harness.printRow([titles[at], harness.formatSpread(speed, 'rows/s'), `${times}x`]);
  }
}

/** @param {Place} place */
function growth(place) {
  /** @type {[string, string][]} */
  const cases = ['Pipeline with a journal', 'Pipeline with a journal, random keys'].flatMap(
    (title) => [
      [title, '300000'],
      [title, '3000000'],
    ],
  );
  const chosen = cases.filter(([title]) => pattern.test(`Growth: ${title}`));
  if (chosen.length === 0) return;
  const results = measure(place, chosen);
  harness.printHeader(['Growth', 'Rows', 'Speed', 'Peak resident memory']);
  for (const [at, { speed, memory }] of results.entries()) {
    const [title, rows] = chosen[at];
    const figures = [harness.formatSpread(speed, 'rows/s'), harness.formatSpread(memory, 'MB')];
    harness.printRow([title, Number(rows).toLocaleString('en-US'), ...figures]);
  }
}

async function main() {
  ensureInstalled(__dirname);
  const titles = Object.keys(CONTENDERS).filter((title) => pattern.test(title));
  const needs = (/** @type {string} */ peer) => titles.some((title) => title.startsWith(peer));
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'mnemonica-bench-'));
  let redis, postgres;
  try {
    if (needs('BullMQ')) redis = await startRedis(folder);
    if (needs('DBOS')) postgres = await startPostgres(folder);
    const place = { folder, redis: redis?.port ?? 0, postgres: postgres?.port ?? 0 };
    harness.printMachine();
    if (titles.length > 0) compare(place, titles);
    growth(place);
  } finally {
    await Promise.all([redis?.stop(), postgres?.stop()]);
    fs.rmSync(folder, { recursive: true });
  }
}

main();
