'use strict';

// Rows that come from Mongoose and exceljs.

const assert = require('node:assert/strict');
const { it } = require('node:test');
const { pipeline } = require('mnemonica/pipeline');
const {
  failsUntilMended,
  resume,
  run,
  summary,
  withJournal,
} = require('../../support/pipeline.js');
const { requirePackage } = require('./support/programs.js');

it('a Mongoose document fails with advice that works', async (t) => {
  const mongoose = requirePackage('mongoose');
  const Account = mongoose.model('Account', new mongoose.Schema({ plan: String }));
  // This is what a query makes of the server's answer.
  const account = Account.hydrate({ _id: new mongoose.Types.ObjectId(), plan: 'pro' });
  const steps = pipeline('Account').step('Priced', (row) => ({
    euros: row.plan === 'pro' ? 20 : 0,
  }));
  await assert.rejects(steps.one(account), /toObject\(\)/);

  const options = withJournal(t, { key: (row) => String(row._id) });
  const refused = await run(steps, [account], options);
  assert.deepEqual(refused.counts, summary(0, 1));
  assert.match(refused.failures[0].message, /toObject\(\)/);
  assert.equal((await steps.resume(options)).passed, 0);
  const { counts, rows } = await run(steps, [account.toObject()], options);
  assert.deepEqual([counts, rows[0].euros], [summary(1), 20]);
});

it("exceljs's row.values, which has holes, is resumed as it was", async (t) => {
  const { Workbook } = requirePackage('exceljs');
  const written = new Workbook();
  written.addWorksheet('Orders').addRow(['Ada', undefined, 25, new Date('2026-01-02')]);
  const sheet = (await new Workbook().xlsx.load(await written.xlsx.writeBuffer())).worksheets[0];
  const { values } = sheet.getRow(1);
  assert.deepEqual(Object.keys(values), ['1', '3', '4']);

  const steps = pipeline('Order')
    .step('Checked', failsUntilMended)
    .step('Parsed', ({ cells }) => ({ amount: cells[3] }));
  const options = withJournal(t);
  assert.deepEqual(await steps.run([{ id: 1, cells: values }], options), summary(0, 1));
  const { counts, rows } = await resume(steps, { ...options, env: { isMended: true } });
  assert.deepEqual([counts, rows[0].cells, rows[0].amount], [summary(1), values, 25]);
});
