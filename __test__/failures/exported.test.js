'use strict';

// The lines that the addon exports. It writes to standard output itself, so each test has a process.

const assert = require('node:assert/strict');
const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const { text } = require('node:stream/consumers');
const { it } = require('node:test');
const { setTimeout } = require('node:timers/promises');
const fc = require('fast-check');
const { HOSTILE, NEEDS_FULL_DEVICE, failed, fileOf, linesOf } = require('../support/failures.js');
const { rowsOf, withJournal } = require('../support/pipeline.js');
const { journalAfter, pipeline } = require('../support/report.js');

const KEPT = { keep: 'history' };
/** Touching `process.stdout` makes a pipe non-blocking, as it is in the command. */
const SCRIPT = `process.stdout;
  const addon = require(${JSON.stringify(require.resolve('../../lib/native/load-journal.js'))})();
  try {
    console.error(addon.exportRows(process.argv[1], () => {}));
  } catch ({ code, message }) {
    console.error(JSON.stringify({ code, message }));
  }`;

function exported(file, output = 'pipe') {
  const options = { encoding: 'utf8', maxBuffer: 2 ** 28, stdio: ['ignore', output, 'pipe'] };
  const { stdout, stderr } = spawnSync(process.execPath, ['-e', SCRIPT, file], options);
  const lines = stdout?.split('\n').slice(0, -1);
  return { ...JSON.parse(stderr), lines, fields: lines?.map((line) => JSON.parse(line)) };
}

const unchanged = pipeline('Row').step('Seen', () => {});

it('gives the last fields of each passed row once, in the order of the source', async (t) => {
  const child = pipeline('Child').step('Doubled', ({ n }) => ({ n: 2 * n }));
  const steps = pipeline('Row', { omit: ['card'] })
    .step('Stored', ({ id, n }) => ({ n: n + id }), { checkpoint: true, drop: ['raw'] })
    .filter('Public', ({ id }) => id !== 3)
    .each('Parts', ({ n }) => [{ n }], child, { into: 'parts' })
    .step('Priced', ({ id }, { env }) => void (env.failing.includes(id) && id.no.price));
  const options = withJournal(t, { ...KEPT, rerun: 'changed' });
  const source = (n) =>
    rowsOf(12, { n, card: '4242', raw: 'r', user: { card: '4242', name: 'Ada' } });
  const expected = (n, ...left) =>
    rowsOf(12)
      .filter(({ id }) => !left.includes(id))
      .map(({ id }) => ({ id, n: n + id, user: { name: 'Ada' }, parts: [{ n: 2 * (n + id) }] }));

  await steps.run(source(0), { ...options, env: { failing: [5] } });
  const first = exported(options.journal);
  assert.deepEqual(first.fields, expected(0, 3, 5));
  assert.deepEqual(
    [first.rows, first.withoutHistory, first.withUnsaved, first.complete],
    [10, 0, 0, true],
  );
  await steps.run(source(100), { ...options, env: { failing: [7] } });
  const again = exported(options.journal).fields.sort((a, b) => a.id - b.id);
  assert.deepEqual(again, expected(100, 3, 7));
});

it('a line is what JSON.stringify gives, for any value that it takes', async (t) => {
  const value = fc.anything({
    key: fc.oneof(fc.constantFrom('$', '$text:a', 'value', '\ud800', '\0'), fc.string()),
    stringUnit: fc.oneof(
      fc.constantFrom('\ud800', '\0', '\\', '"'),
      fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
    ),
    withDate: true,
    withNullPrototype: true,
    withSparseArray: true,
  });
  const values = fc.sample(value, { seed: 2026, numRuns: 400 });
  const rows = values.map((one, id) => ({
    id,
    value: one,
    again: [one],
    '\udc00': 1,
    '$text:': 2,
  }));
  const { fields, problems } = exported(await journalAfter(t, unchanged, rows, KEPT));
  assert.deepEqual(problems, []);
  assert.deepEqual(fields, JSON.parse(JSON.stringify(rows)));
});

it('and the other values are ordinary JSON too', async (t) => {
  class Money {
    cents = 250;
  }
  const codecs = {
    Money: {
      is: (one) => one instanceof Money,
      encode: (one) => one.cents,
      decode: () => new Money(),
    },
  };
  const circle = { name: 'c' };
  circle.self = circle;
  const rows = [
    {
      id: 0,
      big: 2n ** 70n,
      map: new Map([['a', new Set([1])]]),
      bytes: Buffer.from('hi'),
      url: new URL('http://localhost/a'),
      error: new RangeError('low'),
      money: new Money(),
      match: /b/.exec('ab'),
      text: HOSTILE,
    },
    { id: 1, circle },
    { id: 2, call: () => {}, calls: [() => {}] },
  ];
  const steps = pipeline('Row', { codecs }).step('Seen', () => {});
  const { fields, lines, withUnsaved } = exported(await journalAfter(t, steps, rows, KEPT));
  assert.deepEqual(fields, [
    {
      id: 0,
      big: '1180591620717411303424',
      map: [['a', [1]]],
      bytes: 'aGk=',
      url: 'http://localhost/a',
      error: { name: 'RangeError', message: 'low' },
      money: 250,
      match: ['b'],
      text: HOSTILE,
    },
    { id: 1, circle: { name: 'c' } },
    { id: 2, calls: [null] },
  ]);
  assert.equal(withUnsaved, 2);
  assert.match(lines[0], /^[ -~]*$/);
});

it('tells of the passed rows that have no history, and refuses a file that is no journal', async (t) => {
  const options = withJournal(t);
  await unchanged.run(rowsOf(2), options);
  const outcome = (
    { fields, withoutHistory, firstWithoutHistory, keepsHistory } = exported(options.journal),
  ) => [fields, withoutHistory, firstWithoutHistory, keepsHistory];
  assert.deepEqual(outcome(), [[], 2, '0', false]);
  await unchanged.run(rowsOf(3), { ...options, ...KEPT });
  assert.deepEqual(outcome(), [[{ id: 2 }], 2, '0', true]);
  assert.match(exported(fileOf(t, linesOf([failed('no')]))).message, /^is no journal/);
});

it('waits for a slow reader, and ends quietly for one that has gone', async (t) => {
  const journal = await journalAfter(t, unchanged, rowsOf(2000, { text: 'x'.repeat(1000) }), KEPT);
  async function readBy(reader) {
    const { stdout, stderr } = spawn(process.execPath, ['-e', SCRIPT, journal]);
    await once(stdout, 'readable');
    const [read, outcome] = await Promise.all([reader(stdout), text(stderr)]);
    return { ...JSON.parse(outcome), read };
  }
  const slow = await readBy((stdout) => setTimeout(100).then(() => text(stdout)));
  assert.deepEqual([slow.rows, slow.read.split('\n').length, slow.isClosed], [2000, 2001, false]);
  const gone = await readBy((stdout) => void stdout.destroy());
  assert.ok(gone.isClosed && gone.rows < 2000, JSON.stringify(gone));
});

it('names a full disk', NEEDS_FULL_DEVICE, async (t) => {
  const journal = await journalAfter(t, unchanged, rowsOf(1), KEPT);
  const full = fs.openSync('/dev/full', 'w');
  t.after(() => fs.closeSync(full));
  assert.equal(exported(journal, full).code, 'UNWRITABLE_OUTPUT');
});
