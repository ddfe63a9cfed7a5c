'use strict';

// `fixtures/format-2.db` and `fixtures/job-format-2.json` are never edited. Their pipeline is the one
// below, with history kept and no rate for CHF. The journal's rows are:
//
//   1  passed        3  failed in its second child, after a patch
//   2  filtered      4  failed for good
//
// The job is row 3, without the patch.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('node:test');
const { utils } = require('mnemonica');
const { bullmqProcessor, final, pipeline } = require('mnemonica/pipeline');
const { resume, withJournal } = require('../support/pipeline.js');

const lines = pipeline('Line')
  .step('Reserved', (_, { env, key }) => ({ ticket: env.reserved.push(key) }), { checkpoint: true })
  .step('Priced', ({ cents, currency }, { env }) => {
    if (!env.rates[currency]) throw new RangeError(`no rate for ${currency}`);
    return { euroCents: BigInt(cents) * env.rates[currency] };
  });

const orders = pipeline('Order', { omit: ['card'] })
  .filter('Placed', (row) => !row.isDraft)
  .step(
    'Valid',
    ({ items }) => {
      if (items.length === 0) throw final(new Error('an empty order'));
    },
    { version: 2, drop: ['card'] },
  )
  .each('Lines', (row) => row.items, lines, { into: 'lines' });

const [euros, francs] = ['EUR', 'CHF'].map((currency) => ({ cents: 100, currency }));
const source = [
  { id: 1, card: '4242-4242', items: [euros] },
  { id: 2, isDraft: true },
  { id: 3, card: '4242-4242', items: [euros, francs] },
  { id: 4, items: [] },
];
const mended = () => ({ rates: { EUR: 1n, CHF: 2n }, reserved: [] });

function openFixture(t) {
  const options = withJournal(t, { env: mended() });
  fs.copyFileSync(require.resolve('./fixtures/format-2.db'), options.journal);
  return options;
}

test('a journal of format 2 is resumed, and repeats no checkpoint of a child', async (t) => {
  const options = openFixture(t);
  const { counts, rows } = await resume(orders, options);
  assert.deepEqual(counts, { passed: 1, failed: 0, skipped: 1, filtered: 0 });
  assert.deepEqual(options.env.reserved, []);
  assert.deepEqual(utils.explain(rows[0]).note, [{ type: 'Order.(patch)', value: 'seen' }]);
  assert.deepEqual(rows[0].lines[1], { ...francs, ticket: 3, euroCents: 200n });
});

test('a journal of format 2 knows its inputs, and has its history', async (t) => {
  const options = openFixture(t);
  const counts = await orders.run(source, { ...options, rerun: 'changed' });
  assert.deepEqual(counts, { passed: 0, failed: 0, skipped: 4, filtered: 0 });
  const { value: row } = await orders.results({ journal: options.journal }).next();
  assert.deepEqual(row.lines, [{ ...euros, ticket: 1, euroCents: 100n }]);
});

test('a job of format 2 goes on where it stopped', async () => {
  const env = mended();
  const job = { id: '3', data: require('./fixtures/job-format-2.json'), updateData() {} };
  const result = await bullmqProcessor(orders, { env })(job);
  assert.deepEqual([result.lines[1].euroCents, env.reserved], ['200', []]);
});
