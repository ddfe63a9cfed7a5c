'use strict';

const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const { it } = require('node:test');
const { root, runNode } = require('../../support/consumer.js');

const digestOf = (text) => createHash('sha256').update(text).digest('hex').slice(0, 12);

it('a pipeline continues in a Piscina pool and comes back', { timeout: 120_000 }, async () => {
  const { status, output } = await runNode(root, ['examples/piscina/main.js']);
  assert.equal(status, 0, output);
  const digest = digestOf('first');
  assert.deepEqual(output.trim().split('\n'), [
    `a.txt is stored as ada/${digest}`,
    `b.txt is stored as ada/${digestOf('second')}`,
    `c.txt is stored as ada/${digestOf('third')}`,
    "Batch { owner: 'ada' }",
    "Batch.Upload { name: 'a.txt', content: <Buffer 66 69 72 73 74> }",
    `Batch.Upload.Hashed { digest: '${digest}', hashedInWorker: true }`,
    `Batch.Upload.Hashed.Stored { key: 'ada/${digest}' }`,
  ]);
});
