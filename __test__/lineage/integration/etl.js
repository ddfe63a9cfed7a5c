'use strict';

const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const os = require('node:os');
const path = require('node:path');
const { it } = require('node:test');
const { utils } = require('mnemonica');
const { generatePayments } = require('../../../examples/etl/generate.js');
const { root } = require('../../support/consumer.js');
const { carry, createTypes } = require('../../support/lineage.js');

const example = path.join(root, 'examples/etl');
const run = (script, ...args) =>
  execFileSync(process.execPath, [path.join(example, script), ...args], { encoding: 'utf8' });

it('the example counts its failures, explains one and retries them', () => {
  const output = run('main.js', '2000');
  assert.match(output, /Imported: 1969 stored, 31 failed/);
  assert.match(output, /10 {2}Job.Row.Valid +ZodError: amount is not a sum of money/);
  assert.match(output, /20 {2}Job.Row.Valid.Priced +RangeError: no rate for CHF/);
  assert.match(output, /1 {2}Job.Row.Valid.Priced.Stored +TimeoutError: the ledger did not/);
  assert.match(
    output,
    /email = buyer\d+@example.com, set by Job.Row.Valid, was "Buyer.* in Job.Row\n/,
  );
  assert.match(output, /21 stored, 10 still fail/);
});

it('every valid row is stored once, and no failure holds the job or a card', async (t) => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'mnemonica-etl-'));
  t.after(() => fs.rmSync(folder, { recursive: true }));
  const read = (name) => fs.readFileSync(path.join(folder, name), 'utf8');
  await generatePayments(folder, 2000);
  run('import.js', folder);
  run('retry.js', folder);

  const entries = read('ledger.jsonl').trim().split('\n').map(JSON.parse);
  const valid = Array.from({ length: 2000 }, (_, i) => i + 1).filter((id) => id % 200 !== 13);
  assert.deepEqual(
    entries.map(({ id }) => id).sort((a, b) => a - b),
    valid,
  );
  assert.match(read('payments.csv'), /^42,.*,327.25,CHF$/m);
  assert.equal(entries.find(({ id }) => id === 42).euros, '343.61');
  // The bare name stays in `removed`, so that a job with a field `card` cannot bring one back.
  assert.doesNotMatch(read('failures.jsonl'), /4242-|"card":|"rates"/);
});

it("zod's errors travel with their issues, or as themselves with a codec", () => {
  const { z } = createRequire(path.join(example, 'main.js'))('zod');
  const { error } = z.object({ id: z.number() }).safeParse({});
  const { types, Form } = createTypes();
  const arrived = carry(new Form({ error }), types).error;
  for (const key of ['name', 'message', 'stack', 'issues'])
    assert.deepEqual(arrived[key], error[key]);

  const ZodError = {
    is: (value) => value instanceof z.ZodError,
    encode: ({ issues }) => issues,
    decode: (issues) => new z.ZodError(issues),
  };
  const options = { codecs: { ZodError } };
  const exact = utils.restore(utils.snapshot(new Form({ error }), options), types, options).error;
  assert.deepEqual(exact.flatten(), error.flatten());
});
