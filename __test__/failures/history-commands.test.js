'use strict';

// What `explain` and `export` print, and their exit codes.

const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { text } = require('node:stream/consumers');
const { it } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { pipeline } = require('mnemonica/pipeline');
const { BIN, HOSTILE, failures, jsonOf, mnemonica } = require('../support/failures.js');
const { rejectionOf, rowsOf, withJournal } = require('../support/pipeline.js');

const products = pipeline('Product')
  .filter('Public', ({ id }) => id !== 'draft')
  .step('Parsed', ({ price }) => ({ price: Number(price) }))
  .step('Moved', ({ stock }) => ({ stock: { ...stock, shelf: 2 } }), { version: 'v2' })
  .step('Checked', ({ price }) => assert.ok(price > 0, new RangeError('no price')));

const productOf = (id, price = '12.50') => ({ id, price, stock: { shelf: 1, left: 9 } });
const SOURCE = [productOf('a'), productOf('-1'), productOf('draft'), productOf('free', '0')];

async function journalOf(t, keep, source = SOURCE) {
  const options = withJournal(t, { keep });
  await products.run(source, options);
  return options.journal;
}

const explain = (...args) => mnemonica(['explain', ...args]);
const timeless = ({ stdout }) => stdout.replace(/\d{4}-[\d-]+T[\d:.]+Z/g, 'TIME');

it('explain shows each step with its version and time, and what it changed', async (t) => {
  const journal = await journalOf(t, 'history');
  assert.equal(
    timeless(explain(journal, 'a')),
    `Key a passed

  Product  TIME  run 1, the input
  Public   TIME  run 1
  Parsed   TIME  run 1
  Moved    TIME  run 1, version v2
  Checked  TIME  run 1

  id     Product  "a"
  price  Product  "12.50"
         Parsed   12.5
  stock  Product  {"shelf": 1, "left": 9}
         Moved    {"shelf": 2, "left": 9}
                  stock.shelf: 1 → 2
`,
  );
  assert.match(explain(journal, 'draft').stdout, /^Key draft was filtered out at Public\n/);
  assert.match(
    timeless(explain(journal, 'free', 'price')),
    /^Key free failed at Checked\n[^]*Checked {2}TIME {2}failed\n\n.*"0"\n.*0\n\nRangeError: no price/,
  );

  const { state, fields } = jsonOf(explain('--json', journal, 'a', 'stock.shelf'));
  const changes = fields[0].changes.map(({ step, version, value, time }) => [
    step,
    version,
    value,
    typeof time,
  ]);
  assert.deepEqual([state, fields.length], ['passed', 1]);
  assert.deepEqual(changes, [
    ['Product', null, 1, 'number'],
    ['Moved', 'v2', 2, 'number'],
  ]);

  assert.match(
    failures(journal, '--key=-1').stderr,
    /has passed. To see it: .* explain .* -- -1\n/,
  );
  assert.match(explain(journal, '--', '-1').stdout, /^Key -1 passed/);
});

it('explain marks a checkpoint that was not called, for as long as it is not', async (t) => {
  const options = withJournal(t, { keep: 'history', rerun: 'changed' });
  const steps = pipeline('Row').step('Stored', () => {}, { checkpoint: true, reads: ['price'] });
  const storedAfter = async (stock, price) => {
    await steps.run([{ id: 1, stock, price }], options);
    return jsonOf(explain(options.journal, '1', '--json')).steps[1];
  };
  const called = await storedAfter(9, 5);
  assert.equal('reused' in called, false);
  assert.deepEqual(await storedAfter(8, 5), { ...called, run: 2, reused: true });
  assert.deepEqual(await storedAfter(7, 5), { ...called, run: 3, reused: true });
  assert.match(timeless(explain(options.journal, '1')), /Stored {2}TIME {2}run 3, not called: /);
  assert.equal('reused' in (await storedAfter(7, 6)), false);
});

it("explain leaves out an error's properties that have no value", async (t) => {
  const options = withJournal(t);
  const refuse = () => {
    throw Object.assign(new Error('refused'), { hint: undefined, detail: 'undefined' });
  };
  await pipeline('Row').step('Stored', refuse).run(rowsOf(1), options);
  assert.match(
    timeless(explain(options.journal, '0')),
    /refused {2}TIME\n {2}detail: "undefined"\n {4}at /,
  );
});

it('explain tells an unknown key from a history that was not kept', async (t) => {
  const journal = await journalOf(t);
  function assertRefused(args, reason) {
    const { status, stdout, stderr } = explain(journal, ...args);
    assert.deepEqual([status, stdout], [1, '']);
    assert.match(stderr, reason);
  }
  assertRefused(['z'], /has no row with the key z\n/);
  assertRefused(
    ['a', '--json'],
    /row a, which passed, but its history was not kept; .*keep: 'history'/,
  );
  assertRefused(['draft'], /which was filtered out at Public, but its history was not kept/);
  assertRefused(['free', 'prize'], /never had the field prize; it has id, price, stock\n/);
  await products.run([], { journal, key: (row) => row.id, keep: 'history' });
  assertRefused(['a'], /which passed before the journal began to keep history/);
  assert.equal(explain(`${journal}.absent`, 'a').status, 2);
});

it('export prints the rows that passed, and tells of those that it cannot', async (t) => {
  const line = (id) => `{"id":"${id}","price":12.5,"stock":{"shelf":2,"left":9}}\n`;
  assert.deepEqual(mnemonica(['export', await journalOf(t, 'history')]), {
    status: 0,
    stdout: line('a') + line('-1'),
    stderr: '',
  });

  const journal = await journalOf(t);
  const bare = mnemonica(['export', journal]);
  assert.deepEqual([bare.status, bare.stdout], [1, '']);
  assert.match(bare.stderr, /left out 2 rows that passed without keep: 'history'/);

  function* broken() {
    yield { ...productOf('b'), method() {} };
    throw new Error('the connection was lost');
  }
  await rejectionOf(products.run(broken(), { journal, key: (row) => row.id, keep: 'history' }));
  const { status, stdout, stderr } = mnemonica(['export', journal]);
  assert.deepEqual([status, stdout], [1, line('b')]);
  assert.match(
    stderr,
    /2 rows that passed before .*\n.*1 row lacks a value .*\n.*more rows may come/,
  );
});

it('export waits for a slow reader, and ends quietly when its reader has gone', async (t) => {
  const options = withJournal(t, { keep: 'history' });
  await pipeline('Row')
    .step('Only', () => {})
    .run(rowsOf(200, { text: 'x'.repeat(10_000) }), options);
  const start = () => spawn(process.execPath, [BIN, 'export', options.journal]);
  const endOf = (child) => Promise.all([text(child.stderr), once(child, 'exit')]);

  const slow = start();
  const ended = endOf(slow);
  await once(slow.stdout, 'readable');
  await sleep(50);
  assert.equal((await text(slow.stdout)).split('\n').length, 201);
  assert.deepEqual(await ended, ['', [0, null]]);

  const left = start();
  left.stdout.once('data', () => left.stdout.destroy());
  assert.deepEqual(await endOf(left), ['', [0, null]]);
});

it("users' text stays text", async (t) => {
  const key = HOSTILE;
  const options = withJournal(t, { keep: 'history' });
  await pipeline('Row')
    .step('Only', () => ({ [key]: { [key]: 2 } }), { version: HOSTILE })
    .run([{ id: key, [key]: { [key]: 1 } }], options);
  const { journal } = options;
  const exported = mnemonica(['export', journal]);
  const asJson = explain(journal, key, '--json');
  const others = [[key], [`${key}?`], [key, `${key}?`]].map((args) => explain(journal, ...args));
  for (const { stdout, stderr } of [exported, asJson, ...others]) {
    assert.match(stdout + stderr, /\\u001b/);
    assert.doesNotMatch((stdout + stderr).replaceAll('\n', ''), /[\p{Cc}\u202e]/u);
  }
  assert.deepEqual([jsonOf(exported).id, jsonOf(asJson).key], [key, key]);
});
