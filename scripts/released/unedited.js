'use strict';

// Tells which released tests are in today's suite exactly as they were.

const fs = require('node:fs');
const path = require('node:path');
const { root } = require('../lib/run.js');

const RELATIVE_REQUIRE = /require\('(\.\.?\/[^']+\.js)'\)/g;

/**
 * A test, the helpers that it requires, and the fixtures beside it.
 * @param {string} test
 * @param {string} suite the release's `__test__`, which all the paths start from
 */
function inputsOf(test, suite) {
  const inputs = new Set([test]);
  for (const file of inputs) {
    const source = fs.readFileSync(path.join(suite, file), 'utf8');
    for (const [, target] of source.matchAll(RELATIVE_REQUIRE)) {
      const helper = path.join(path.dirname(file), target);
      if (!helper.startsWith('..') && fs.existsSync(path.join(suite, helper))) inputs.add(helper);
    }
  }
  const folder = path.dirname(test);
  const fixtures = fs
    .readdirSync(path.join(suite, folder), { recursive: true, encoding: 'utf8' })
    .map((name) => path.join(folder, name))
    .filter((file) => !file.includes('.test.') && fs.statSync(path.join(suite, file)).isFile());
  return [...inputs, ...fixtures];
}

/**
 * @param {string[]} tests by their paths below `suite`
 * @param {string} suite the release's `__test__`
 */
function uneditedOf(tests, suite) {
  /** @param {string} file */
  const isUnedited = (file) => {
    const today = path.join(root, '__test__', file);
    const released = fs.readFileSync(path.join(suite, file));
    return fs.existsSync(today) && fs.readFileSync(today).equals(released);
  };
  return tests.filter((test) => inputsOf(test, suite).every(isUnedited));
}

module.exports = { uneditedOf };
