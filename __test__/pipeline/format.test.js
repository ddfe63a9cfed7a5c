'use strict';

// `fixtures/format-1.db` was written by the first release that had a journal, and is never edited.
// Its pipeline is the one below, with no rate for CHF. Its rows are:
//
//   1  passed                       4  unfinished, after the checkpoint
//   2  failed at Priced, twice      5  failed at Valid, after a patch
//   3  passed                       and one without a key

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { utils } = require('mnemonica');
const { pipeline } = require('mnemonica/pipeline');
const { resume, summary, withJournal } = require('../support/pipeline.js');

const payments = pipeline('Payment', { omit: ['card'] })
  .step('Valid', ({ amount }) => ({ cents: BigInt(amount) }), { drop: ['card'] })
  .step('Priced', (row, { env }) => {
    if (!env.rates[row.currency]) throw new RangeError(`no rate for ${row.currency}`);
    return { euroCents: row.cents * env.rates[row.currency] };
  })
  .step('Stored', (row, { env, key }) => ({ entry: env.stored.push(key) }), { checkpoint: true });

function openFixture(t) {
  const options = withJournal(t, { env: { rates: { EUR: 1n, CHF: 2n }, stored: [] } });
  fs.copyFileSync(path.join(__dirname, 'fixtures/format-1.db'), options.journal);
  return options;
}

test('a journal of format 1 is resumed', async (t) => {
  const options = openFixture(t);
  const { counts, rows, failures } = await resume(payments, options);
  assert.deepEqual([counts, options.env.stored], [summary(2, 1), ['2']]);
  assert.deepEqual(rows.map(utils.extract), [
    { id: 2, amount: '200', currency: 'CHF', cents: 200n, euroCents: 400n, entry: 1 },
    { id: 4, amount: '400', currency: 'EUR', cents: 400n, euroCents: 400n, entry: 3 },
  ]);
  assert.deepEqual(utils.explain(failures[0]).amount, [
    { type: 'Payment.(patch)', value: 'five' },
    { type: 'Payment', value: 'n/a' },
  ]);
});

test('a journal of format 1 tells a run what to skip', async (t) => {
  const options = openFixture(t);
  const rows = [1, 2, 3, 4, 6].map((id) => ({
    id,
    amount: `${id}00`,
    currency: id === 2 ? 'CHF' : 'EUR',
    card: '4242-4242',
  }));
  assert.deepEqual(await payments.run(rows, options), summary(2, 0, 3));
  assert.deepEqual(options.env.stored, ['6']);
});
