'use strict';

// What the addon tells of one row: its history, and what changed between two steps.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { it } = require('node:test');
const { createFolder } = require('../support/consumer.js');
const { HOSTILE, failed, fileOf, linesOf, times } = require('../support/failures.js');
const { rowsOf, withJournal } = require('../support/pipeline.js');
const { explained, journalAfter, pipeline, rowsAt } = require('../support/report.js');

const KEPT = { keep: 'history' };
const tableOf = ({ row: { fields, steps } }) =>
  fields.flatMap(({ name, changes }) =>
    changes.map(({ step, text }) => `${name} ${steps[step]} ${text}`),
  );

function price({ id, cents }) {
  if (id === 2) throw new RangeError('no rate');
  return { cents: cents * 2 };
}
const payments = pipeline('Payment', { omit: ['card'] })
  .step('Parsed', ({ id }) => ({ cents: id + 5 }), { version: 'b', drop: ['card'] })
  .step('Rare', () => ({ cents: 0 }), { when: () => false })
  .filter('Public', ({ id }) => id !== 1)
  .step('Priced', price, { version: 3, checkpoint: true });
const rows = rowsOf(3, { card: '4242' });

it('tells what each step did to a row that passed, was filtered or failed', async (t) => {
  const started = Date.now();
  const journal = await journalAfter(t, payments, rows, KEPT);
  const [passed, filtered, failure] = ['0', '1', '2'].map((key) => explained(journal, key));
  assert.deepEqual(tableOf(passed), [
    'id Payment 0',
    'card Payment [omitted]',
    'card Parsed null',
    'cents Parsed 5',
    'cents Priced 10',
  ]);
  assert.deepEqual(
    passed.row.stepDetails.map(({ outcome, version, isCheckpoint }) => [
      outcome,
      version,
      isCheckpoint,
    ]),
    [
      ['input', null, false],
      ['set', 'b', false],
      ['bypassed', null, false],
      ['set', null, false],
      ['set', 3, true],
    ],
  );
  assert.ok(
    passed.row.stepDetails.every(
      ({ time, run }) => time >= started && time <= Date.now() && run === 1,
    ),
  );
  assert.deepEqual(
    [passed, filtered, failure].map(({ state, filteredAt, row }) => [
      state,
      filteredAt,
      row.error?.version,
    ]),
    [
      ['passed', null, undefined],
      ['filtered', 'Public', undefined],
      ['failed', null, 3],
    ],
  );
  assert.deepEqual(rowsAt(journal, '0'), []);
});

it('tells an unknown key from one whose history was not kept', async (t) => {
  const options = withJournal(t);
  const stateOf = (key) => {
    const { state, row, filteredAt, keepsHistory, parentKey } = explained(options.journal, key);
    return [state, row !== null, filteredAt, keepsHistory, parentKey];
  };
  await payments.run(rows, options);
  assert.deepEqual(stateOf('0'), ['passed', false, null, false, null]);
  assert.deepEqual(stateOf('1'), ['filtered', false, 'Public', false, null]);
  assert.deepEqual(stateOf('2'), ['failed', true, null, false, null]);
  assert.deepEqual(stateOf('3'), [null, false, null, false, null]);
  assert.deepEqual(stateOf('0/7'), [null, false, null, false, '0']);
  await payments.run(rowsOf(4), { ...options, ...KEPT });
  assert.deepEqual(stateOf('0'), ['passed', false, null, true, null]);
  assert.deepEqual(stateOf('3'), ['passed', true, null, true, null]);
});

it('a key that was only marked as begun is unfinished, and has no history', async (t) => {
  const options = withJournal(t, { rerun: 'changed' });
  let seen;
  const steps = pipeline('Row').step(
    'Stored',
    () => void (seen = explained(options.journal, '0')),
    { checkpoint: true },
  );
  for (const n of [1, 2]) await steps.run([{ id: 0, n }], options);
  assert.deepEqual([seen.state, seen.row, seen.problems], ['unfinished', null, []]);
});

it("a key is any text, and a child's is its parent's with a slash", async (t) => {
  const part = pipeline('Part')
    .filter('Wanted', ({ name }) => name !== 'skip')
    .step('Sized', ({ name }) => ({ size: name === 'bad' ? name.no.size : name.length }));
  const whole = pipeline('Whole').each(
    'Parts',
    ({ names }) => names.map((name) => ({ name })),
    part,
    {
      into: 'parts',
      key: ({ name }) => name,
    },
  );
  const inputs = [
    { id: HOSTILE, names: ['a/%b', 'skip'] },
    { id: "x/' OR 1", names: ['ok', 'bad'] },
  ];
  const journal = await journalAfter(t, whole, inputs, KEPT);
  const childrenOf = ({ id }) =>
    explained(journal, id).row.children.map(({ key, state, at }) => [
      key.slice(id.length),
      state,
      at,
    ]);
  assert.deepEqual(inputs.flatMap(childrenOf), [
    ['/a/%b', 'passed', null],
    ['/skip', 'filtered', 'Wanted'],
    ['/bad', 'failed', 'Sized'],
    ['/ok', 'passed', null],
  ]);
  assert.deepEqual(tableOf(explained(journal, `${HOSTILE}/a/%b`)), [
    'name Parts "a/%b"',
    'size Sized 4',
  ]);
  assert.equal(explained(journal, `${HOSTILE}/skip`).filteredAt, 'Wanted');
  assert.equal(explained(journal, `${HOSTILE}/a`).state, null);
  assert.equal(rowsAt(journal, "x/' OR 1/bad")[0].error.step, 'Sized');
});

it('gives one field, or one place in it, whole', async (t) => {
  const text = 'é'.repeat(5000);
  const steps = pipeline('Row')
    .step('Other', ({ lines }) => ({ lines: [{ price: 0 }, lines[1]] }))
    .step('Halved', ({ lines }) => ({ lines: [lines[0], { price: lines[1].price / 2 }] }));
  const input = { id: 0, text, 'a.b': 1, lines: [{ price: 1 }, { price: 8 }] };
  const journal = await journalAfter(t, steps, [input], KEPT);
  const tableFor = (field) => tableOf(explained(journal, '0', field));
  assert.deepEqual(tableFor('text'), [`text Row "${text}"`]);
  assert.deepEqual(tableFor('a.b'), ['a.b Row 1']);
  assert.deepEqual(tableFor('lines[1].price'), ['lines[1].price Row 8', 'lines[1].price Halved 4']);
  for (const field of ['tex', 'lines[2]', 'lines[1].p', '']) assert.deepEqual(tableFor(field), []);
  assert.deepEqual(explained(journal, '0', 'nothing').fieldNames, Object.keys(input));
});

it('reads a journal of format 1, and a file of snapshots', (t) => {
  const stored = fs.readFileSync(require.resolve('../pipeline/fixtures/format-1.db'));
  const journal = path.join(createFolder(t, { 'old.db': stored }), 'old.db');
  const states = times(7, (key) => explained(journal, `${key}`)).map(
    ({ state, row }) => `${state} ${!!row}`,
  );
  assert.deepEqual(
    new Set(states),
    new Set(['null false', 'passed false', 'failed true', 'unfinished true']),
  );

  const file = fileOf(
    t,
    linesOf(['old', 'new'].map((message) => failed(message, {}, { key: 'a' }))),
  );
  assert.deepEqual(
    [explained(file, 'a').row.error.message, explained(file, 'b').state],
    ['new', null],
  );
});

/** The last change of the field `value`, when a step replaces `before` by `after`. */
async function changeOf(t, before, after) {
  const steps = pipeline('Row')
    .step('Saved', () => {}, { checkpoint: true })
    .step('Changed', () => ({ value: after }))
    .step('Doomed', () => Promise.reject(new Error('no')));
  const journal = await journalAfter(t, steps, [{ id: 0, value: before }]);
  const [{ fields, steps: names }] = rowsAt(journal, '0');
  const change = fields[1].changes.at(-1);
  const differences = change.differences.map((one) => `${one.path} ${one.before} → ${one.after}`);
  return { ...change, step: names[change.step], differences };
}

it('a change is found however far into a value it is', async (t) => {
  const lines = times(5, (n) => ({ note: 'n'.repeat(900), price: n }));
  const negative = lines.map((line, n) => (n === 4 ? { ...line, price: -4 } : line));
  const { isCut, isChanged, differences } = await changeOf(t, lines, negative);
  assert.deepEqual([isCut, isChanged, differences], [true, true, ['value[4].price 4 → -4']]);

  const long = 'x'.repeat(3000);
  const excerpt = `…${'x'.repeat(40)}`;
  for (const [before, after, expected] of [
    [
      { long, a: { 'b.c': 1, gone: 2 } },
      { long, a: { 'b.c': new Date(0), new: 3 } },
      [
        'value.a["b.c"] 1 → Date("1970-01-01T00:00:00.000Z")',
        'value.a.gone 2 → null',
        'value.a.new null → 3',
      ],
    ],
    [[1, 2, 3, 4], [1, 3, 4], ['value[1] 2 → null']],
    [`${long}a`, `${long}b`, [`value ${excerpt}a" → ${excerpt}b"`]],
    [1, 2, []],
  ])
    assert.deepEqual((await changeOf(t, before, after)).differences, expected);
  const many = await changeOf(
    t,
    times(25, (n) => n),
    times(25, (n) => -n - 1),
  );
  assert.deepEqual([many.differences.length, many.moreDifferences], [10, 15]);
});

it('an equal copy is no change, though it is long, in another order, or holds itself', async (t) => {
  const make = (last, isReversed) => {
    const shared = { long: 'x'.repeat(3000), last };
    const value = isReversed ? { b: shared, a: shared } : { a: shared, b: shared };
    return Object.assign(value, { self: value });
  };
  assert.equal((await changeOf(t, make(1), make(1, true))).step, 'Row');
  const { step, differences } = await changeOf(t, make(1), make(2));
  assert.deepEqual([step, differences], ['Changed', ['value.a.last 1 → 2']]);

  const copied = failed('no', { user: { a: 1, b: 2 } }, { key: 'k' });
  copied.steps.push({ type: 'Row.Copied', parent: 0, fields: { user: { b: 2, a: 1 } } });
  copied.steps[1].parent = 2;
  const [{ changes }] = explained(fileOf(t, linesOf([copied])), 'k').row.fields;
  assert.deepEqual(
    changes.map(({ isChanged }) => isChanged),
    [true, false],
  );
});
