'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { runNode } = require('../../support/consumer.js');
const { exampleFolder } = require('./support/programs.js');

describe(
  'through a 429, an outage and two kills, every document is stored',
  { concurrency: true },
  () => {
    for (const [title, flags] of Object.entries({
      'by the example': [],
      'by the plain job': ['--plain'],
    })) {
      it(title, async () => {
        const args = ['main.js', '300', '--outage', '0.5', ...flags];
        const { status, output } = await runNode(exampleFolder('enrich'), args);
        assert.equal(status, 0, output);
        assert.match(output, /is killed,[^]*is killed again[^]*has all 300 documents/);
        const [, ours, plain] = /job.ts has (\d+) lines of code, and plain.ts (\d+)/.exec(output);
        assert.ok(2 * ours < Number(plain), output);
      });
    }
  },
);
