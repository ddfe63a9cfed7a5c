'use strict';

// Test runners put classes of their own in place of Date, URL and DOMException.

const assert = require('node:assert/strict');
const path = require('node:path');
const { it } = require('node:test');
const { root, runNode } = require('../../support/consumer.js');
const { createProject } = require('../../support/hazards.js');

const JEST = [path.join(root, 'node_modules/jest/bin/jest.js'), '--json'];
const RUNNERS = {
  Jest: JEST,
  'Jest with jsdom': [...JEST, `--env=${require.resolve('jest-environment-jsdom')}`],
  Vitest: [
    path.join(root, 'node_modules/vitest/vitest.mjs'),
    'run',
    '--globals',
    '--reporter=json',
  ],
};

for (const [runner, args] of Object.entries(RUNNERS)) {
  it(`dates, URLs and DOMExceptions travel under ${runner}`, async (t) => {
    const folder = createProject(t, path.join(__dirname, 'fixtures/runners'));
    const { status, stdout, output } = await runNode(folder, args);
    assert.equal(status, 0, output);
    assert.equal(JSON.parse(stdout).numPassedTests, 6);
  });
}
