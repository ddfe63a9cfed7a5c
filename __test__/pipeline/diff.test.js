'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { it } = require('node:test');
const { setImmediate: nextTurn } = require('node:timers/promises');
const { pipeline } = require('mnemonica/pipeline');
const { rowsOf, withJournal } = require('../support/pipeline.js');
const { createShop } = require('../support/sync.js');

const sync = { keep: 'history', rerun: 'changed' };
const countsIn = ({ calls: _calls, fields: _fields, ...counts }) => counts;
const none = { same: 0, changed: 0, nowFail: 0, nowPass: 0, unknown: 0 };

const source = [
  { id: 1, price: 5, currency: 'CHF' },
  { id: 2, price: 5, currency: 'EUR' },
  { id: 3, price: -5, currency: 'EUR' },
  { id: 4, isDraft: true },
];

async function journalOf(t, steps, rows) {
  const options = withJournal(t, sync);
  await steps.run(rows, options);
  return options.journal;
}

it('tells what a change would do, and neither writes nor calls a checkpoint', async (t) => {
  const journal = await journalOf(t, createShop().steps, source);
  const before = fs.readFileSync(journal);
  const { steps, calls } = createShop({ version: 2, rate: 3 });
  steps.types.registerHook('preCreation', assert.fail);
  const forecast = await steps.diff({ journal });
  assert.deepEqual(forecast, {
    total: 4,
    ...none,
    same: 2,
    changed: 1,
    nowPass: 1,
    calls: { Embedded: 1, Stored: 1 },
    fields: [
      { field: 'euros', step: 'Priced', count: 1, examples: [{ key: '1', before: 10, after: 15 }] },
    ],
  });
  assert.equal(
    String(forecast),
    '1 of 4 rows would change: euros, first at Priced. Embedded would be called for 1. Stored would be called for 1. 1 failed row would pass.',
  );
  assert.deepEqual(calls, []);
  assert.ok(before.equals(fs.readFileSync(journal)));
});

it('onChange gets every row that would not stay the same, and is waited for', async (t) => {
  const francs = rowsOf(7, { price: 5, currency: 'CHF' }).map((row) => ({
    ...row,
    id: `f${row.id}`,
  }));
  const journal = await journalOf(t, createShop().steps, [...source.slice(1), ...francs]);
  const { steps } = createShop({ version: 2, rate: 3 });
  const told = [];
  const onChange = async (row) => told.push(await nextTurn(row));
  await steps.diff({ journal, onChange });
  const fields = [{ field: 'euros', step: 'Priced', before: 10, after: 15 }];
  assert.deepEqual(
    told.sort((one, other) => one.key.localeCompare(other.key)),
    [
      { key: '3', verdict: 'nowPass', fields: [] },
      ...francs.map(({ id }) => ({ key: id, verdict: 'changed', fields })),
    ],
  );
  await assert.rejects(steps.diff({ journal, onChange: () => assert.fail('full') }), /full/);
});

it('finds nothing if the steps do the same', async (t) => {
  const { steps } = createShop();
  const forecast = await steps.diff({ journal: await journalOf(t, steps, source) });
  assert.deepEqual(countsIn(forecast), { total: 4, ...none, same: 4 });
  assert.equal(String(forecast), '0 of 4 rows would change.');
});

it('names the first step at which a field differs, be it new, changed or gone', async (t) => {
  const STEPS = { A: () => ({ a: 1 }), B: ({ a }) => ({ a: a * 10, b: a }), C: () => ({ c: 1 }) };
  const define = (steps) =>
    Object.entries(steps).reduce((sofar, step) => sofar.step(...step), pipeline('Row'));
  const journal = await journalOf(t, define(STEPS), rowsOf(1));
  const { A, B, C } = STEPS;
  for (const [steps, expected] of [
    [{ A: () => ({ a: 2 }), B, C }, 'a A, b B'],
    [{ A, B, New: () => ({ b: 7 }), C }, 'b New'],
    [{ A, B }, 'c C'],
  ]) {
    const { fields } = await define(steps).diff({ journal });
    assert.equal(fields.map(({ field, step }) => `${field} ${step}`).join(', '), expected);
  }
});

it('counts the rows that would fail, or be filtered or let through', async (t) => {
  const define = (hidden, bad) =>
    pipeline('Row')
      .filter('Shown', ({ id }) => id !== hidden)
      .step('Checked', ({ id }) => (assert.notEqual(id, bad), { isChecked: true }));
  const journal = await journalOf(t, define(0), rowsOf(4));
  const forecast = await define(1, 2).diff({ journal });
  assert.deepEqual(
    [countsIn(forecast), forecast.fields],
    [{ total: 4, ...none, same: 1, changed: 2, nowFail: 1 }, []],
  );
});

it('cannot know a row that reads an omitted value, until patch supplies it', async (t) => {
  const steps = pipeline('Row', { omit: ['card'] }).step('Last4', ({ card }) => ({
    last: card.at(-1),
  }));
  const journal = await journalOf(t, steps, rowsOf(1, { card: '4242' }));
  assert.deepEqual(countsIn(await steps.diff({ journal })), { total: 1, ...none, unknown: 1 });
  const patch = (_, { key }) => ({ card: { 0: '4242' }[key] });
  assert.deepEqual(countsIn(await steps.diff({ journal, patch })), { total: 1, ...none, same: 1 });
});

it("counts the calls of children's checkpoints", async (t) => {
  const define = (length) =>
    pipeline('Text').each(
      'Parts',
      () => rowsOf(length),
      pipeline('Part').batch('Paid', () => {}, { size: 9, checkpoint: true }),
      { into: 'parts' },
    );
  const journal = await journalOf(t, define(2), rowsOf(3));
  assert.deepEqual((await define(2).diff({ journal })).same, 3);
  const { changed, calls } = await define(4).diff({ journal });
  assert.deepEqual([changed, calls], [3, { Paid: 6 }]);
});

it('takes a sample from all over the journal, and tells of its progress', async (t) => {
  const ids = [];
  const steps = pipeline('Row').step('Seen', ({ id }) => void ids.push(id));
  const journal = await journalOf(t, steps, rowsOf(10));
  ids.length = 0;
  const heard = [];
  await steps.diff({
    journal,
    sample: 3,
    onProgress: ({ done, total }) => heard.push(`${done}/${total}`),
  });
  assert.deepEqual(
    [ids, heard],
    [
      [2, 5, 8],
      ['1/3', '2/3', '3/3'],
    ],
  );
  const written = t.mock.method(process.stderr, 'write', () => true);
  await steps.diff({ journal, progress: true });
  assert.match(written.mock.calls.at(-1).arguments[0], /Row: 10 compared, 100%/);
});
