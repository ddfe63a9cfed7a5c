'use strict';

// What a failed flat row costs to throw, to save and to load, beside plain code.
// Usage: node bench/lineage/failures.js [FIELDS STEPS]

const assert = require('node:assert/strict');
const { createRequire } = require('node:module');
const { pathToFileURL } = require('node:url');
const { createTypesCollection, utils } = require('../..');
const { ensureInstalled } = require('../../scripts/lib/install.js');
const harness = require('../lib/harness.js');

/** @type {[fields: number, steps: number][]} */
const SHAPES = [
  [30, 4],
  [300, 4],
  [30, 100],
];
/** The latest is several times faster at saving than the one before it. */
const PEERS = { 'superjson 2.2.6': 'superjson-2.2.6', 'superjson 2.2.7': 'superjson' };
const FRAMES = 10;
const ROUNDS = 41;
const BATCH_MS = 5;
const ROWS = 64;

/** @typedef {(row: number) => unknown} Work */

/**
 * A row of texts, numbers, flags and one date, as a parser would give it.
 * @param {number} fields
 * @param {number} id
 */
function inputOf(fields, id) {
  /** @param {number} i */
  const valueAt = (i) => [`text ${id} of ${i}`, id * 100 + i, `${id}-${i}`, i % 8 === 3][i % 4];
  const entries = Array.from({ length: fields - 1 }, (_, i) => [`field${i}`, valueAt(i)]);
  return Object.fromEntries([...entries, ['placed', new Date(id)]]);
}

/** @param {any} row */
function price(row) {
  throw new RangeError(`no rate for ${row.field0}`);
}

/** @param {() => unknown} action */
function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return /** @type {any} */ (error);
  }
  return assert.fail('nothing was thrown');
}

/**
 * Rows that have passed `steps` steps, each of which sets one field, and whose next step fails.
 * @param {number} fields
 * @param {number} steps
 */
function createRows(fields, steps) {
  const types = createTypesCollection({ flat: true });
  /** @type {any} */
  const Row = types.define('Row', function (/** @type {object} */ input) {
    Object.assign(this, input);
  });
  let Last = Row;
  for (let step = 1; step < steps; step++) {
    const name = `field${step % (fields - 1)}`;
    /** @this {any} */
    const handler = function () {
      this[name] = step;
    };
    Last = Last.define(`Step${step}`, handler);
  }
  /** @this {any} */
  const priced = function () {
    price(this);
  };
  Last.define('Priced', priced);
  const rows = Array.from({ length: ROWS }, (_, id) => {
    let row = new Row(inputOf(fields, id));
    for (let step = 1; step < steps; step++) row = row[`Step${step}`]();
    return row;
  });
  return { types, rows };
}

/**
 * Calls `action` under so many frames. V8 keeps ten of a stack, and an application has more.
 * @param {number} frames
 * @param {() => unknown} action
 * @returns {any}
 */
function under(frames, action) {
  return frames === 0 ? thrownBy(action) : under(frames - 1, action);
}

/**
 * superjson, told to keep an error's stack, as a snapshot does.
 * @param {string} name of its package
 */
async function loadPeer(name) {
  const { SuperJSON } = await import(pathToFileURL(createRequire(__filename).resolve(name)).href);
  const peer = new SuperJSON();
  peer.allowErrorProps('stack');
  return peer;
}

/**
 * @param {number} fields
 * @param {number} steps
 * @returns {Promise<[work: string, peer: string, ours: Work, theirs: Work][]>}
 */
async function createCases(fields, steps) {
  const { types, rows } = createRows(fields, steps);
  const plain = rows.map((row) => ({ ...row }));
  const failures = rows.map((row) => under(FRAMES, () => row.Priced()));
  const pairs = plain.map((row) => ({ row, error: under(FRAMES, () => price(row)) }));
  const lines = failures.map((failure) => JSON.stringify(utils.snapshot(failure)));
  const careful = { lossy: true, omit: ['field4'] };

  /** @type {[string, string, Work, Work][]} */
  const cases = [FRAMES, 0].map((frames) => [
    frames ? 'Failing' : 'Failing at the top of a script',
    'a bare throw',
    (i) => under(frames, () => rows[i].Priced()).stack,
    (i) => under(frames, () => price(plain[i])).stack,
  ]);
  for (const [title, name] of Object.entries(PEERS)) {
    const peer = await loadPeer(name);
    const peerLines = pairs.map((pair) => peer.stringify(pair));
    /** @type {Work} */
    const savePair = (i) => peer.stringify(pairs[i]);
    /** @type {(i: number) => any} */
    const load = (i) => utils.restore(JSON.parse(lines[i]), types);
    const { row, error } = peer.parse(peerLines[1]);
    assert.deepEqual([utils.extract(load(1)), load(1).message], [row, error.message]);
    assert.deepEqual([load(1).stack, error.stack], [failures[1].stack, pairs[1].error.stack]);
    cases.push(
      ['Saving', title, (i) => JSON.stringify(utils.snapshot(failures[i])), savePair],
      [
        'Saving with `lossy` and `omit`',
        title,
        (i) => JSON.stringify(utils.snapshot(failures[i], careful)),
        savePair,
      ],
      ['Loading', title, load, (i) => peer.parse(peerLines[i])],
    );
  }
  return cases;
}

/**
 * The microseconds that one call takes, over a batch.
 * @param {Work} work
 */
function timeBatch(work) {
  const start = performance.now();
  let calls = 0;
  for (; performance.now() - start < BATCH_MS; calls += 4)
    for (let i = 0; i < 4; i++) assert.ok(work((calls + i) % ROWS));
  return ((performance.now() - start) * 1000) / calls;
}

/**
 * The contenders take turns, so that whatever else the machine does slows both.
 * @param {number} fields
 * @param {number} steps
 */
async function measure(fields, steps) {
  const results = (await createCases(fields, steps)).map(([name, peer, ...contenders]) => {
    const rounds = Array.from({ length: 2 * ROUNDS }, () => contenders.map(timeBatch));
    const warm = rounds.slice(ROUNDS);
    const ratio = harness.spreadOf(warm.map(([ours, theirs]) => ours / theirs)).median;
    return [name, peer, harness.spreadOf(warm.map(([ours]) => ours)), ratio];
  });
  console.log(JSON.stringify(results));
}

function compare() {
  ensureInstalled(__dirname);
  const results = SHAPES.map((shape) => harness.inFreshProcess(__filename, ...shape.map(String)));
  const titles = SHAPES.map(([fields, steps]) => `${fields} fields, ${steps} steps`);
  harness.printHeader(['Work', 'Against', ...titles]);
  for (const [at, [work, against]] of results[0].entries()) {
    const cells = results.map((result) => {
      const [, , ours, ratio] = result[at];
      return `${harness.formatSpread(ours, 'µs')}, ${ratio.toFixed(1)}x`;
    });
    harness.printRow([work, against, ...cells]);
  }
}

if (require.main !== module) module.exports = { compare, createCases };
else if (process.argv[2]) void measure(Number(process.argv[2]), Number(process.argv[3]));
else {
  harness.printMachine();
  compare();
}
