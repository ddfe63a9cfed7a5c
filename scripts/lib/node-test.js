'use strict';

const os = require('node:os');
const { run } = require('./run.js');

/**
 * Runs test files with `node --test`, and ends this process if one fails.
 * @param {string[]} files
 */
function runTests(files) {
  // Node's default leaves one core idle, which is half of a small CI machine.
  const concurrency = `--test-concurrency=${os.availableParallelism()}`;
  run(process.execPath, ['--test', '--test-reporter=spec', concurrency, ...files]);
}

module.exports = { runTests };
