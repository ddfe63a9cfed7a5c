'use strict';

// Usage: node scripts/test.js [PART_OF_A_PATH...]
// Node 18 and 20 take no globs and would run helpers as tests, so the files are listed here.

const fs = require('node:fs');
const path = require('node:path');
const { root, run } = require('./lib/run.js');

/** Folders that hold no tests of ours, though they may hold files named like one. */
const SKIPPED = ['fixtures', 'node_modules'];

/**
 * @param {string} folder
 * @returns {string[]}
 */
function testsIn(folder) {
  return fs.readdirSync(path.join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const file = `${folder}/${entry.name}`;
    if (entry.isDirectory()) return SKIPPED.includes(entry.name) ? [] : testsIn(file);
    return /\.test\.m?js$/.test(file) ? [file] : [];
  });
}

const filters = process.argv.slice(2);
const files = testsIn('__test__')
  .filter((file) => filters.length === 0 || filters.some((part) => file.includes(part)))
  .sort();

if (files.length === 0) throw new Error(`No test file matches ${filters.join(' or ')}`);
run(process.execPath, ['--test', '--test-reporter=spec', ...files]);
