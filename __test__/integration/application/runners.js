'use strict';

// What Jest and Vitest report of tests that fail on a step or on an instance.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, it } = require('node:test');
const { root, runProgram } = require('../../support/consumer.js');
const { createProject } = require('../../support/hazards.js');

// With workers, so that each failure also has to cross to another process.
const JEST = ['--maxWorkers=2', '--json', '--outputFile=report.json'];
const VITEST = ['run', '--globals', '--reporter=default', '--reporter=json'];
const RUNNERS = {
  'Jest 29': [path.join(__dirname, 'node_modules/jest/bin/jest.js'), ...JEST],
  'Jest 30': [path.join(root, 'node_modules/jest/bin/jest.js'), ...JEST],
  Vitest: [
    path.join(root, 'node_modules/vitest/vitest.mjs'),
    ...VITEST,
    '--outputFile=report.json',
  ],
};

/** The tests that are to fail, and what each is to say. */
const FAILURES = {
  'a step throws': /db down/,
  'an async step rejects': /no courier/,
  'a failure is a cause': /checkout failed/,
  'an error holds an instance': /held/,
  'exception is thrown': /refund/,
  'exception is refused': /error must be instanceof Error/,
  'the wrong error is thrown': /disk full[^]*db down/,
  'a failure is compared': /disk full[^]*db down|db down[^]*disk full/,
  'its instance is compared': /sum/,
  'instances differ': /sum"?: 999[^]*sum"?: 5|sum: 5[^]*sum: 999/,
};

for (const [runner, args] of Object.entries(RUNNERS)) {
  describe(runner, () => {
    it('reports each failure once, and runs no handler for it', async (t) => {
      const cwd = createProject(t, path.join(__dirname, 'fixtures/runners'));
      const options = { cwd, timeout: 120_000, env: { ...process.env, NO_COLOR: '1' } };
      const { status, output } = await runProgram(process.execPath, args, options);
      assert.equal(status, 1, output);
      const { testResults } = JSON.parse(fs.readFileSync(path.join(cwd, 'report.json'), 'utf8'));
      assert.equal(testResults.length, 3, output);

      for (const { name, assertionResults } of testResults) {
        const kind = path.basename(name, '.spec.js');
        await t.test(`in a ${kind} collection`, () => {
          assert.equal(assertionResults.length, 2 * Object.keys(FAILURES).length + 1, output);
          for (const { title, failureMessages } of assertionResults) {
            const said = failureMessages.join('\n');
            if (title in FAILURES) assert.match(said, FAILURES[title], `${title}: ${said}`);
            else assert.equal(said, '', `${title}: ${said}`);
          }
        });
      }

      // A flat instance that is compared shows its fields, as it should; a failure does not.
      const reports = output.split(/^(?= +(?:●|×|✓|FAIL) )/m);
      const leaks = reports.filter((report) => report.includes('hunter2'));
      for (const leak of leaks) assert.match(leak.split('\n')[0], /its instance is compared/, leak);
    });
  });
}
