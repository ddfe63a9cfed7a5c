'use strict';

// Usage: node scripts/test.js [PART_OF_A_PATH...]
// Node 18 and 20 take no globs and would run helpers as tests, so the files are listed here.

const fs = require('node:fs');
const path = require('node:path');
const { root, run } = require('./lib/run.js');

const filters = process.argv.slice(2);
const files = fs
  .readdirSync(path.join(root, '__test__'), { recursive: true, encoding: 'utf8' })
  .filter((file) => /\.test\.m?js$/.test(file) && !file.includes('fixtures'))
  .filter((file) => filters.length === 0 || filters.some((part) => file.includes(part)))
  .map((file) => path.join('__test__', file))
  .sort();

if (files.length === 0) throw new Error(`No test file matches ${filters.join(' or ')}`);
run(process.execPath, ['--test', '--test-reporter=spec', ...files]);
