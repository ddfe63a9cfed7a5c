'use strict';

// Logs as docs/formats.md describes them, written straight into a journal.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { it } = require('node:test');
const { createFolder } = require('../support/consumer.js');
const { failures, jsonOf, times } = require('../support/failures.js');

const { Journal } = require('../../lib/native/load-journal.js')();

const input = (fields) => ({ outcome: 'input', at: 1000, run: 1, fields });
const failed = (step, message, more) => ({
  outcome: 'failed',
  step,
  error: { format: 2, value: { $: 'Error', value: { message } } },
  ...more,
});
const piece = (entries, more) => ({ format: 3, entries, ...more });

/** A journal that `write` has filled. */
function journalOf(t, write) {
  const file = path.join(createFolder(t), 'journal.db');
  const journal = new Journal(file, 'Row', '[]', 'run');
  write(journal);
  journal.close('complete');
  return file;
}

function save(journal, key, pieces, isFailed = true) {
  for (const one of pieces) journal.append(key, one.child ?? '', JSON.stringify(one), false);
  journal.mark(key, { isFailed, isReported: true });
}

function rowOf(t, pieces, isFailed) {
  const file = journalOf(t, (journal) => save(journal, 'a', pieces, isFailed));
  const [row] = jsonOf(failures(file, '--key', 'a', '--json')).rows;
  const fields = row.fields.flatMap(({ name, changes }) =>
    changes.map(({ step, text }) => `${name} ${row.steps[step]} ${text}`),
  );
  return { ...row, fields };
}

const BRANCHED = [
  piece([input({ n: 0 }), { step: 'A', fields: { n: 1 } }, { step: 'Undone', fields: { n: 2 } }]),
  piece([failed('B', 'first', { at: 2000 })]),
  piece([input({ child: true }), failed('Child', 'of a child')], { child: '0' }),
  piece([
    { outcome: 'rewound', parent: 1, at: 3000 },
    { outcome: 'patched', fields: { n: 3 } },
    { outcome: 'bypassed', step: 'When' },
    { outcome: 'of a later release', step: 'Later' },
    { outcome: 'begun', step: 'B' },
    { outcome: 'split', step: 'B', inputs: [], keys: [] },
    failed('B', 'second'),
  ]),
  piece([input({ child: true })], { child: '1' }),
];

it("a failure has its own chain of parents, and nothing of other branches or children's", (t) => {
  const { steps, fields, error, attempts } = rowOf(t, BRANCHED);
  assert.deepEqual(steps, ['Row', 'A', '(patch)', 'When', 'Later']);
  assert.deepEqual(fields, ['n Row 0', 'n A 1', 'n (patch) 3']);
  assert.deepEqual([error.step, error.message, error.time], ['B', 'second', 3000]);
  assert.deepEqual(attempts, [{ step: 'B', name: 'Error', message: 'first', time: 2000 }]);
});

it('an unfinished row stands before its last failure, which is an earlier attempt', (t) => {
  const { steps, error, attempts } = rowOf(t, BRANCHED, false);
  assert.deepEqual([steps.at(-1), error, attempts.length], ['Later', null, 2]);
});

it('a row that started afresh keeps its latest 20 attempts', (t) => {
  const pieces = times(25, (n) => piece([input({ n }), failed(undefined, `try ${n}`)]));
  const { fields, error, attempts } = rowOf(t, pieces);
  assert.deepEqual([fields, error.step], [['n Row 24'], '(run)']);
  assert.deepEqual(
    attempts.map(({ message }) => message),
    times(20, (n) => `try ${n + 4}`),
  );
});

it('each piece has its own shared values, and a repeated value is no change', (t) => {
  const shared = { $: 'shared', value: 0 };
  const card = { $: 'omitted' };
  const error = { format: 2, value: shared, shared: [{ $: 'TypeError', value: { message: 'm' } }] };
  const row = rowOf(t, [
    piece([input({ n: 1, card, same: [shared], other: [shared] })], { shared: [{ v: 1 }] }),
    piece([{ step: 'A', fields: { n: 1, card, same: [{ v: 1 }], other: [shared] } }], {
      shared: [{ v: 2 }],
      carried: { n: 7 },
    }),
    piece([
      { outcome: 'patched', fields: { card }, removed: ['absent'] },
      failed('B', '', { error }),
    ]),
  ]);
  assert.deepEqual(row.fields, [
    'n Row 1',
    'card Row [omitted]',
    'card (patch) [omitted]',
    'same Row [{"v": 1}]',
    'other Row [{"v": 1}]',
    'other A [{"v": 2}]',
  ]);
  assert.deepEqual([row.error.name, row.error.message], ['TypeError', 'm']);
});

it('an array shows its holes', (t) => {
  const sparse = (length, value) => ({ $: 'sparse', length, value });
  const fields = {
    a: sparse(5, { 1: 'a', 2: 'b' }),
    b: sparse(2 ** 32 - 1, {}),
    c: sparse(2, { 0: 0, '01': 1, total: 2 }),
  };
  assert.deepEqual(rowOf(t, [piece([input(fields), failed('A', '')])]).fields, [
    'a Row [<1 empty item>, "a", "b", <2 empty items>]',
    'b Row [<4294967295 empty items>]',
    'c Row [0, <1 empty item>, "01": 1, "total": 2]',
  ]);
});

it('a damaged log is named, and the others are reported', (t) => {
  const LOGS = {
    'a parent is no earlier entry': [piece([input({}), failed('A', '', { parent: 1 })])],
    'its log has no failure': [piece([input({})])],
    'a failure lacks its error': [piece([input({}), { outcome: 'failed' }])],
    'a piece has no array of entries': [{ format: 3, steps: [] }, piece([failed('A', '')])],
    'has format 4': [piece([input({})], { format: 4 }), piece([failed('A', '')])],
  };
  const file = journalOf(t, (journal) => {
    Object.values(LOGS).forEach((pieces, key) => save(journal, `${key}`, pieces));
    save(journal, 'sound', [piece([input({}), failed('A', 'the cause')])]);
  });
  const { status, stdout, stderr } = failures(file);
  assert.equal(status, 1);
  assert.match(stdout, /^Row: 1 row failed, 5 could not be read\n\n1 at A {2}Error: the cause/);
  Object.keys(LOGS).forEach((reason, key) =>
    assert.match(stderr, new RegExp(`the row ${key} .*${reason}`)),
  );
});

it('filtered rows are counted apart', (t) => {
  const file = journalOf(t, (journal) => {
    journal.end('a', '{}', null);
    for (const key of ['b', 'c']) journal.end(key, '{}', 'Public');
  });
  assert.equal(
    failures(file).stdout,
    'Row: no row failed, 1 passed, 2 filtered\nFiltered out: 2 at Public\n',
  );
  assert.match(failures(file, '--key', 'b').stderr, /because it was filtered out at Public/);
});

it('a journal of format 1 reads the same after its migration, and is not migrated by that', (t) => {
  const stored = fs.readFileSync(require.resolve('../pipeline/fixtures/format-1.db'));
  const file = path.join(createFolder(t, { 'old.db': stored }), 'old.db');
  const questions = [[], ['--key', '2'], ['--key', '4'], ['--key', '5'], ['--line', '4']];
  const answers = () => questions.map((flags) => failures(file, ...flags));
  const before = answers();
  assert.ok(before.every(({ status }) => status === 0));
  assert.ok(stored.equals(fs.readFileSync(file)));
  const steps = ['Valid', 'Priced', 'Stored'].map((name) => ({
    name,
    checkpoint: name === 'Stored',
  }));
  new Journal(file, 'Payment', JSON.stringify(steps), 'resume').close('complete');
  assert.deepEqual(answers(), before);
});
