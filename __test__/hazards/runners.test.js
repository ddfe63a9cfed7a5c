'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { describe, it } = require('node:test');
const { root } = require('../support/consumer.js');
const { createProject, succeed } = require('../support/hazards.js');

/** Runs a project's test files, and gives how many tests passed in each, fewest first. */
async function passedByFile(folder, program, args) {
  const report = await succeed(folder, [path.join(root, 'node_modules', program), ...args]);
  return JSON.parse(report)
    .testResults.map(
      ({ assertionResults }) => assertionResults.filter(({ status }) => status === 'passed').length,
    )
    .sort((a, b) => a - b);
}

describe('Jest', () => {
  // One process, so that the addon is loaded into several contexts of one thread.
  it('runs a suite of several files', async (t) => {
    const args = ['--json', '--runInBand'];
    const passed = await passedByFile(createProject(t, 'jest'), 'jest/bin/jest.js', args);
    assert.deepEqual(passed, [1, 3, 8, 8, 8]);
  });
});

describe('Vitest', () => {
  for (const pool of ['threads', 'forks']) {
    it(`runs a suite of several files in its pool of ${pool}`, async (t) => {
      const args = ['run', '--reporter=json', `--pool=${pool}`];
      const passed = await passedByFile(createProject(t, 'vitest'), 'vitest/vitest.mjs', args);
      assert.deepEqual(passed, [3, 3, 3]);
    });
  }
});
