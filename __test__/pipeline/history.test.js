'use strict';

// `keep: 'history'`, `reads` and `results`.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const { utils } = require('mnemonica');
const { pipeline } = require('mnemonica/pipeline');
const { historyOf, rowsOf, withJournal } = require('../support/pipeline.js');
const { createShop, warningsOf } = require('../support/sync.js');

const sync = { keep: 'history', rerun: 'changed' };
const item = { id: 1, title: 'Teapot', price: 5, currency: 'CHF' };

async function all(iterable) {
  const items = [];
  for await (const each of iterable) items.push(each);
  return items;
}

describe('a checkpoint of a row that is taken again', () => {
  const CASES = [
    ['a field that it does not read', { price: 6 }, {}, ['Stored 1']],
    ['a field that it reads', { title: 'Kettle' }, {}, ['Embedded 1', 'Stored 1']],
    ['the version of a step that gives the same', {}, { version: 2 }, []],
    ['the version of a step that gives something else', {}, { version: 2, rate: 3 }, ['Stored 1']],
  ];
  for (const [change, fields, settings, expected] of CASES) {
    it(`after a change of ${change}: ${expected}`, async (t) => {
      const options = withJournal(t, sync);
      await createShop().steps.run([item], options);
      const { steps, calls } = createShop(settings);
      let result;
      await steps.run([{ ...item, ...fields }], {
        ...options,
        keep: undefined,
        onResult: (row) => (result = row),
      });
      assert.deepEqual(calls, expected);
      assert.deepEqual(result, await steps.one({ ...item, ...fields }));
    });
  }

  it('is called for another version, after a failed call, and for `from`', async (t) => {
    const calls = [];
    const define = (version) =>
      pipeline('Row')
        .step('Paid', (row, { env }) => void (calls.push(row.n), assert.ok(env !== 'Paid')), {
          checkpoint: true,
          version,
        })
        .step('Last', (_, { env }) => assert.ok(env !== 'Last'));
    const options = withJournal(t, sync);
    await define(1).run([{ id: 1, n: 1 }], options);
    await define(2).run([{ id: 1, n: 1 }], options);
    await define(2).run([{ id: 1, n: 2 }], { ...options, env: 'Paid' });
    await define(2).run([{ id: 1, n: 1 }], { ...options, env: 'Last' });
    await define(2).resume({ journal: options.journal, from: 'Paid' });
    assert.deepEqual(calls, [1, 1, 2, 1, 1]);
  });

  it('of a child is called only for the children whose key is new, or whose fields are', async (t) => {
    const calls = [];
    const words = pipeline('Word').step('Paid', ({ word }) => ({ paid: calls.push(word) }), {
      checkpoint: true,
    });
    const steps = pipeline('Text').each(
      'Words',
      ({ text }) => text.split(' ').map((word) => ({ word })),
      words,
      { into: 'words', key: ({ word }) => word.toLowerCase() },
    );
    const options = withJournal(t, sync);
    for (const text of ['a b c', 'd c B', 'a c']) await steps.run([{ id: 1, text }], options);
    assert.deepEqual(calls, ['a', 'b', 'c', 'd', 'B', 'a']);
    const [row] = await all(steps.results({ journal: options.journal }));
    assert.deepEqual(row.words, [
      { word: 'a', paid: 6 },
      { word: 'c', paid: 3 },
    ]);
  });
});

it('a step gets only what it reads, and leaves the rest alone', async () => {
  const steps = pipeline('Row').step('Seen', (row) => ({ seen: { ...row } }), {
    reads: ['a', 'z'],
  });
  assert.deepEqual({ ...(await steps.one({ a: 1, b: 2 })) }, { a: 1, b: 2, seen: { a: 1 } });
});

describe('results', () => {
  it('gives each passed row with its history, or that of one key', async (t) => {
    const { steps } = createShop();
    const { journal, ...options } = withJournal(t, sync);
    const source = [
      ...rowsOf(1200, { price: 1 }),
      { id: 'draft', isDraft: true },
      { id: 'bad', price: -1 },
    ];
    await steps.run(source, { journal, ...options });
    const before = fs.readFileSync(journal);
    const rows = await all(steps.results({ journal }));
    assert.deepEqual(
      rows.map(({ id }) => id).sort((a, b) => a - b),
      rowsOf(1200).map(({ id }) => id),
    );
    assert.deepEqual(await all(steps.results({ journal, key: 7 })), [await steps.one(source[7])]);
    assert.deepEqual(await all(steps.results({ journal, key: 'bad' })), []);
    const [old] = await all(pipeline('Item').results({ journal, key: 7 }));
    assert.deepEqual(historyOf(old), ['Item', 'Public', 'Priced', 'Embedded', 'Stored']);
    assert.ok(before.equals(fs.readFileSync(journal)));
    assert.deepEqual(fs.readdirSync(path.dirname(journal)), ['journal.db']);
  });

  it('shows a change inside a nested value as the work of its step', async (t) => {
    const steps = pipeline('Row')
      .step('Kept', ({ lines }) => ({ lines: lines.slice(0, 1) }))
      .step('Cents', ({ lines }) => void (lines[0].price *= 100));
    const options = withJournal(t, sync);
    await steps.run([{ id: 1, lines: [{ price: 1 }, { price: 2 }] }], options);
    const [row] = await all(steps.results({ journal: options.journal }));
    assert.deepEqual(utils.explain(row).lines, [
      { type: 'Row.Kept.Cents', value: [{ price: 100 }] },
      { type: 'Row.Kept', value: [{ price: 1 }] },
      { type: 'Row', value: [{ price: 1 }, { price: 2 }] },
    ]);
  });

  it('works during a run, as diff does', async (t) => {
    const options = withJournal(t, sync);
    const { journal } = options;
    const seen = [];
    const reader = pipeline('Row');
    const look = async () =>
      void seen.push([
        (await all(reader.results({ journal }))).length,
        (await reader.diff({ journal })).total,
      ]);
    await reader.run([], options);
    await reader.step('Looked', look, { checkpoint: true }).run(rowsOf(3), options);
    assert.deepEqual(
      seen,
      [0, 1, 2].map((count) => [count, count]),
    );
    assert.equal((await all(reader.results({ journal }))).length, 3);
  });

  it('tells of a journal that keeps no history, or has kept it only lately', async (t) => {
    const warnings = warningsOf(t);
    const steps = pipeline('Row');
    const options = withJournal(t);
    const { journal } = options;
    await assert.rejects(all(steps.results({ journal })), { code: 'JOURNAL_MISSING' });
    await steps.run(rowsOf(2), options);
    await assert.rejects(all(steps.results({ journal })), /keeps no history/);
    await assert.rejects(
      all(pipeline('Other').results({ journal })),
      /belongs to the pipeline Row/,
    );
    await steps.run(rowsOf(3), { ...options, keep: 'history' });
    assert.equal((await all(steps.results({ journal }))).length, 1);
    assert.match(warnings[0].message, /no history of 2 of its rows/);
  });
});

describe('the file', () => {
  it('has no omitted value, and nothing of a key that was forgotten', async (t) => {
    const { steps, onMissing } = createShop({ options: { omit: ['card'] } });
    const options = withJournal(t, { ...sync, onMissing });
    const kept = { id: 'kept', title: 'a title that stays', price: 1, card: '4242-4242' };
    await steps.run(
      [kept, { id: 'ada@x.org', title: 'a private title'.repeat(999), price: 1 }],
      options,
    );
    await steps.run([kept], options);
    const content = fs.readFileSync(options.journal, 'latin1');
    assert.match(content, /a title that stays/);
    assert.doesNotMatch(content, /4242-4242|a private title|ada@x/);
    const [row] = await all(steps.results({ journal: options.journal }));
    assert.throws(() => row.card, /reads card/);
  });

  it('does not grow over many nights', async (t) => {
    const { steps, onMissing } = createShop();
    const options = withJournal(t, { ...sync, onMissing });
    const sizes = [];
    for (let night = 0; night < 30; night++) {
      await steps.run(
        rowsOf(100).map(({ id }) => ({ id: id + 10 * night, price: night })),
        options,
      );
      sizes.push(fs.statSync(options.journal).size);
    }
    assert.ok(sizes.at(-1) <= 1.2 * sizes[5], String(sizes));
  });
});
