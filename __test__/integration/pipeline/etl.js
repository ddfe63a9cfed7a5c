'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { it } = require('node:test');
const { generatePayments } = require('../../../examples/etl/generate.js');
const { createFolder, runNode } = require('../../support/consumer.js');
const { exampleFolder, packagesOf } = require('./support/programs.js');

const example = exampleFolder('etl');
const { DatabaseSync } = packagesOf('etl')('@photostructure/sqlite');
const read = (file) => fs.readFileSync(path.join(example, file), 'utf8');

async function run(...args) {
  const { status, output } = await runNode(example, args);
  assert.equal(status, 0, output);
  return output;
}

it('the example is killed, goes on, and finishes its failed rows', async () => {
  const output = await run('main.js', '20000');
  assert.match(output, /Killed, with 1\d{4} rows/);
  assert.match(output, /^200 at Priced .*\n  currency = "CHF" in 200 of 200[^]*^100 at Valid /m);
  assert.match(output, /passed: 200, failed: 100, skipped: 0/);
  assert.match(output, /each of the 19900 valid payments once/);
});

it('so does the plain job', async () => {
  // It is quick, so it needs more rows to be caught half way.
  assert.match(await run('main.js', '60000', '--plain'), /each of the 59700 valid payments once/);
});

it('both write the same ledger, and neither saves a card', async (t) => {
  const ledgers = [];
  for (const [version, journal] of Object.entries({ job: 'payments.db', plain: 'plain.db' })) {
    const folder = createFolder(t);
    await generatePayments(folder, 2000);
    for (const call of ['run', 'resume'])
      await run('--import', 'tsx', 'command.ts', version, call, folder);
    assert.doesNotMatch(fs.readFileSync(path.join(folder, journal), 'latin1'), /4242-/);
    const ledger = new DatabaseSync(path.join(folder, 'ledger.db'));
    ledgers.push(ledger.prepare('SELECT key, email, euros, writes FROM ledger ORDER BY key').all());
    ledger.close();
  }
  assert.deepEqual(ledgers[0], ledgers[1]);
  assert.equal(ledgers[0].length, 1990);
  // That payment is of 327.25 francs.
  assert.equal(ledgers[0].find(({ key }) => key === '42').euros, '343.61');
});

it('the pipeline has no `any`, and is shorter than the plain job', () => {
  const codeOf = (...files) => files.flatMap((file) => read(file).match(/^\s*[^\s/].*/gm));
  const ours = codeOf('payments.ts', 'job.ts');
  assert.doesNotMatch([...ours, ...codeOf('rules.ts', 'files.ts')].join('\n'), /\bany\b/);
  assert.ok(ours.length < codeOf('plain.ts').length);
});
