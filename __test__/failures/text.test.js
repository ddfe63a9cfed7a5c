'use strict';

// How a report's text and its JSON tell of causes, suspects, filters, children and final failures.

const assert = require('node:assert/strict');
const { it } = require('node:test');
const { final, pipeline } = require('mnemonica/pipeline');
const { failures, jsonOf, times } = require('../support/failures.js');
const { rowsOf, withJournal } = require('../support/pipeline.js');

async function reportOf(t, steps, rows, more) {
  const { journal, ...options } = withJournal(t, more);
  await steps.run(rows, { journal, ...options });
  return { journal, text: failures(journal).stdout, json: jsonOf(failures(journal, '--json')) };
}

it('a cause has its status, its code and its innermost cause, and a row the whole chain', async (t) => {
  const steps = pipeline('Row').step('Fetched', () => {
    const inner = Object.assign(new Error('the socket closed'), { code: 'E_RESET' });
    const cause = new TypeError('fetch failed', { cause: inner });
    throw Object.assign(new Error('no answer', { cause }), { status: 502 });
  });
  const { journal, text, json } = await reportOf(t, steps, rowsOf(2));
  assert.match(
    text,
    /^2 at Fetched {2}Error: no answer \(HTTP 502, code E_RESET\)\n {2}caused by Error: the socket closed$/m,
  );
  const [{ status, code, cause }] = json.groups;
  assert.deepEqual([status, code, cause.message], [502, 'E_RESET', 'the socket closed']);
  assert.deepEqual(failures(journal, '--key', '0').stdout.match(/^caused by.*/gm), [
    'caused by TypeError: fetch failed',
    'caused by Error: the socket closed (code E_RESET)',
  ]);
});

it('a suspect has both shares, or the report says that the comparison is missing', async (t) => {
  const steps = pipeline('Row').step('Checked', ({ cost }) => {
    if (cost > 8) throw new RangeError(`cost ${cost} is over the limit`);
  });
  const rows = times(12, (n) => ({ id: `k${n}`, cost: n, plan: n > 7 ? 'pro' : 'free' }));
  const kept = await reportOf(t, steps, rows, { keep: 'history' });
  assert.deepEqual(kept.text.match(/^ {2}\w+ = .*/gm), [
    '  cost = 9 to 11 quoted in 3 of 3, and 0 to 8 in passed rows, set by Row',
    '  plan = "pro" in 3 of 3 (100%) and in 1 of 9 that passed (11%), set by Row',
  ]);
  assert.doesNotMatch(kept.text, /not compared/);
  const [{ compared, quoted, common }] = kept.json.groups;
  assert.deepEqual([compared, quoted[0].range, common[0].passed], [9, { min: 9, max: 11 }, 1]);

  const bare = await reportOf(t, steps, rows);
  assert.match(bare.text, /not compared with passed rows.* run with keep: 'history'/);
  assert.ok(!('passed' in bare.json.groups[0].common[0]));
});

it('filtered rows, children and final failures each have their place', async (t) => {
  const lines = pipeline('Line').step('Stocked', () => Promise.reject(new Error('no stock')));
  const steps = pipeline('Order')
    .filter('Public', ({ id }) => id > 1)
    .filter('Recent', ({ id }) => id > 2)
    .each('Lines', ({ id }) => (id === 3 ? [{}, {}] : []), lines, { into: 'lines' })
    .step('Charged', () => Promise.reject(final(new Error('declined'))));
  const { journal, text, json } = await reportOf(t, steps, rowsOf(7));
  assert.deepEqual(text.match(/^\S.*/gm).slice(0, 6), [
    'Order: 4 rows failed (3 for good), 3 filtered',
    'Filtered out: 2 at Public, 1 at Recent',
    '2 children of Lines at Stocked  Error: no stock',
    'Failed for good, so resume skips them:',
    '3 at Charged  Error: declined',
    "1 row failed because of 2 children. A child's cause counts children, and not rows.",
  ]);
  assert.deepEqual([json.total, json.final, json.failedParents], [4, 3, 1]);
  assert.deepEqual(json.filtered[0], { step: 'Public', count: 2 });
  assert.deepEqual(
    json.groups.map((group) => [group.step, group.final, group.childrenOf]),
    [
      ['Charged', true, undefined],
      ['Stocked', undefined, 'Lines'],
    ],
  );
  assert.match(failures(journal, '--key', '3').stdout, /Children\n {2}3\/0 {2}failed at Stocked\n/);
  assert.match(failures(journal, '--key', '4').stdout, /^Key 4 failed for good at Charged\n/);
});
