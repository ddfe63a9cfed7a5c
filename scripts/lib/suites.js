'use strict';

// Node 18 and 20 take no globs and would run helpers as tests, so the files are listed here.

const fs = require('node:fs');
const path = require('node:path');
const { root } = require('./run.js');

/** Folders that hold no tests of ours, though they may hold files named like one. */
const NO_TESTS = ['fixtures', 'node_modules'];

/** The tests that need the WebAssembly core to be built. */
const WASM_ONLY = '__test__/wasm/';

/** The tests of the runtime that need no compiler, no test runner and no long loop. */
const RUNTIME_SUITES = [
  ...['compat', 'core', 'errored', 'flat', 'lineage', 'moa', 'snapshot', 'switching', 'values'].map(
    (name) => `__test__/${name}/`,
  ),
  ...['steps', 'running', 'reconcile'].map((name) => `pipeline/${name}.`),
  ...['panic', 'reentry', 'strings', 'thrown'].map((hazard) => `hazards/${hazard}.`),
];

const QUICK_SUITES = [
  ...RUNTIME_SUITES,
  ...['around', 'batch', 'jobs', 'limit', 'options', 'outage'].map((name) => `pipeline/${name}.`),
  '__test__/differential/',
  'floors.',
];

/** What the other releases of Node run. The last three load ES modules, and parse arguments. */
const OTHER_NODE_SUITES = [
  ...QUICK_SUITES,
  '__test__/pipeline/',
  'packaging/module.',
  'failures/command.',
  'tactica/command.',
];

/** What `--wasm` runs on that core. The rest is about the addon, tactica or the declarations. */
const WASM_SUITES = [WASM_ONLY, ...RUNTIME_SUITES];

/**
 * @param {string} folder
 * @returns {string[]}
 */
function testsIn(folder) {
  return fs.readdirSync(path.join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const file = `${folder}/${entry.name}`;
    if (entry.isDirectory()) return NO_TESTS.includes(entry.name) ? [] : testsIn(file);
    return /\.test\.m?js$/.test(file) ? [file] : [];
  });
}

/**
 * The test files whose path has one of `filters`, if any is given, and none of `skipped`.
 * @param {string[]} filters
 * @param {string[]} [skipped]
 */
function testFiles(filters, skipped = []) {
  return testsIn('__test__')
    .filter((file) => filters.length === 0 || filters.some((part) => file.includes(part)))
    .filter((file) => !skipped.some((part) => file.includes(part)))
    .sort();
}

module.exports = { OTHER_NODE_SUITES, QUICK_SUITES, WASM_ONLY, WASM_SUITES, testFiles };
