'use strict';

// Usage: node scripts/test.js [--wasm] [--skip PART_OF_A_PATH] [PART_OF_A_PATH...]
// Node 18 and 20 take no globs and would run helpers as tests, so the files are listed here.

const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { writeBundles } = require('./lib/bundles.js');
const { root, run } = require('./lib/run.js');

/** Folders that hold no tests of ours, though they may hold files named like one. */
const NO_TESTS = ['fixtures', 'node_modules'];

/** The tests that need the WebAssembly core to be built. */
const WASM_ONLY = '__test__/wasm/';

/** What `--wasm` runs on that core. The rest is about the addon, tactica or the declarations. */
const WASM_SUITES = [
  WASM_ONLY,
  ...['core', 'errored', 'flat', 'lineage', 'moa', 'switching'].map((name) => `__test__/${name}/`),
  ...['steps', 'running'].map((name) => `pipeline/${name}.`),
  ...['panic', 'reentry', 'strings', 'thrown'].map((hazard) => `hazards/${hazard}.`),
];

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

const { values, positionals } = parseArgs({
  options: { skip: { type: 'string', multiple: true }, wasm: { type: 'boolean' } },
  allowPositionals: true,
});
if (values.wasm) process.env.MNEMONICA_CORE = 'wasm';
const filters = values.wasm && positionals.length === 0 ? WASM_SUITES : positionals;
const skipped = [...(values.skip ?? []), ...(values.wasm ? [] : [WASM_ONLY])];
const files = testsIn('__test__')
  .filter((file) => filters.length === 0 || filters.some((part) => file.includes(part)))
  .filter((file) => !skipped.some((part) => file.includes(part)))
  .sort();

if (files.length === 0) throw new Error(`No test file matches ${filters.join(' or ')}`);
writeBundles();
run(process.execPath, ['--test', '--test-reporter=spec', ...files]);
