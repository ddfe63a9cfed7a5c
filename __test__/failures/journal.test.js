'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { it } = require('node:test');
const { pipeline } = require('mnemonica/pipeline');
const { createFolder } = require('../support/consumer.js');
const { failures, jsonOf, mnemonica, piped } = require('../support/failures.js');
const { rowsOf, withJournal } = require('../support/pipeline.js');

const parsed = pipeline('Payment', { omit: ['card'] }).step(
  'Parsed',
  ({ currency }) => ({ currency: currency.toUpperCase() }),
  { drop: ['card'], checkpoint: true },
);
function price({ currency }, { attempt }) {
  if (currency !== 'EUR') throw new RangeError(`no rate for ${currency} in try ${attempt}`);
}
const payments = parsed.step('Priced', price, { attempts: 2 });

/** The rows 0, 1 and 2 fail, and 3 and 4 pass. */
async function journalOf(t, more = []) {
  const rows = rowsOf(5).map(({ id }) => ({ id, card: '4242', currency: id < 3 ? 'chf' : 'eur' }));
  const options = withJournal(t);
  await payments.run([...rows, ...more], options);
  return options.journal;
}

it('tells in one screen what failed, and how to retry it', async (t) => {
  const cwd = path.dirname(await journalOf(t));
  assert.deepEqual(mnemonica(['failures', 'journal.db'], { cwd }), {
    status: 0,
    stderr: '',
    stdout: `Payment: 3 rows failed, 2 passed

3 at Priced  RangeError: no rate for CHF in try 2
  currency = "CHF" in 3 of 3, set by Parsed
  for example --key 0

These values were not compared with passed rows, which may have them too. For that, run with keep: 'history'.

To see a row: mnemonica failures journal.db --key 0
If Parsed set currency wrongly, mend it and take the rows back to it:
  await pipeline.resume({ env, journal: "journal.db", from: "Parsed" })
  That calls the checkpoint Parsed again, for every row that failed at Priced.
Otherwise, to retry from the step that failed:
  await pipeline.resume({ env, journal: "journal.db" })
`,
  });
});

it('--key shows each change, the error and the earlier attempts', async (t) => {
  const { stdout } = failures(await journalOf(t), '--key', '1');
  assert.equal(
    stdout.replace(/ {2}\d{4}-.*Z$/gm, '').replace(/(^ {4}at .*\n)+/m, '    STACK\n'),
    `Key 1 failed at Priced
Payment → Parsed → Priced ✗

  id        Payment  1
  card      Payment  [omitted]
            Parsed   (dropped)
  currency  Payment  "chf"
            Parsed   "CHF"

RangeError: no rate for CHF in try 2
    STACK

Earlier attempts
  at Priced  RangeError: no rate for CHF in try 1
`,
  );
});

it('says why a row cannot be shown', async (t) => {
  const journal = await journalOf(t);
  for (const [flag, value, reason] of [
    ['--key', '4', /because it has passed/],
    ['--key', '9', /has no row with the key 9/],
    ['--line', '1', /has no refused row 1/],
  ]) {
    const { status, stdout, stderr } = failures(journal, flag, value);
    assert.deepEqual([status, stdout], [1, '']);
    assert.match(stderr, reason);
  }
});

it('counts and shows the rows that were refused', async (t) => {
  const journal = await journalOf(t, [{ id: 1, currency: 'again' }, { currency: 'keyless' }]);
  assert.match(failures(journal).stdout, /5 rows failed[^]*at \(run\)[^]*refused 2 rows/);
  assert.match(failures(journal, '--line', '7').stdout, /^Refused row 7 failed[^]*"keyless"/);
  const { rows } = jsonOf(failures(journal, '--key', '1', '--json'));
  assert.deepEqual(
    rows.map(({ line, attempts }) => [line, attempts.length]),
    [
      [null, 1],
      [6, 0],
    ],
  );
});

it('names each step that set a common value, a patch too', async (t) => {
  const journal = await journalOf(t, [{ id: 5, currency: 'jpy' }]);
  await payments.resume({ journal, patch: () => ({ currency: 'CHF' }) });
  assert.match(failures(journal).stdout, /"CHF" in 4 of 4, set by Parsed or \(patch\)\n/);
});

it('tells of rows that are held back', async (t) => {
  const journal = await journalOf(t);
  const changed = pipeline('Payment')
    .step('First', () => {})
    .step('Parsed', () => {}, { checkpoint: true });
  await changed.resume({ journal });
  assert.match(failures(journal).stdout, /held back 3 rows. To see why: --key 0/);
  assert.match(failures(journal, '--key', '0').stdout, /Held back: the steps have changed/);
});

it('reads a journal during its run, which goes on', async (t) => {
  const options = withJournal(t);
  let seen;
  const watched = parsed.step('Watched', () => {
    seen = [failures(options.journal).stdout, failures(options.journal, '--key', '0').stdout];
  });
  const { passed } = await watched.run(rowsOf(1, { currency: 'eur' }), options);
  assert.match(seen[0], /^Payment: no row failed, 1 unfinished; a run is under way\n$/);
  assert.match(seen[1], /^Key 0 is unfinished/);
  assert.equal(passed, 1);
  assert.deepEqual(jsonOf(failures(options.journal, '--json')), { total: 0, groups: [] });
});

it('leaves the journal and its folder as they were', async (t) => {
  const journal = await journalOf(t);
  const state = () => [fs.readdirSync(path.dirname(journal)), fs.readFileSync(journal)];
  const before = state();
  assert.equal(failures(journal).status, 0);
  assert.match(failures(journal, '--html', journal).stderr, /is the file to be read/);
  assert.deepEqual(state(), before);
});

it('reads format 1', (t) => {
  const stored = fs.readFileSync(require.resolve('../pipeline/fixtures/format-1.db'));
  const journal = path.join(createFolder(t, { 'old.db': stored }), 'old.db');
  assert.deepEqual(failures(journal).stdout.match(/^(\w+:|\d+ at) .*/gm), [
    'Payment: 3 rows failed, 2 passed, 1 unfinished',
    '1 at Priced  RangeError: no rate for CHF',
    '1 at Valid  SyntaxError: Cannot convert five to a BigInt',
    '1 at (run)  TypeError: the row has no key: expected a text or a number, and got null',
  ]);
});

it('refuses a newer journal, a damaged one, another database, and a pipe', async (t) => {
  const bytes = fs.readFileSync(await journalOf(t));
  const changed = (offset, byte) => Buffer.from(bytes).fill(byte, offset, offset + 1);
  const [USER_VERSION, APPLICATION_ID] = [63, 68];
  for (const [content, reason] of [
    [changed(USER_VERSION, 9), /has format 9, and this release reads up to/],
    [changed(APPLICATION_ID, 0), /is an SQLite file, but no pipeline's journal/],
    [bytes.subarray(0, 5000), /is damaged/],
  ]) {
    const { status, stderr } = failures(path.join(createFolder(t, { db: content }), 'db'));
    assert.equal(status, 2);
    assert.match(stderr, reason);
  }
  assert.match(piped(bytes).stderr, /cannot be read from a pipe; name the journal's file/);
});
