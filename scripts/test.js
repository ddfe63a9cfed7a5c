'use strict';

// Usage: node scripts/test.js [--quick | --wasm] [--skip PART_OF_A_PATH] [PART_OF_A_PATH...]

const { parseArgs } = require('node:util');
const { writeBundles } = require('./lib/bundles.js');
const { runTests } = require('./lib/node-test.js');
const { QUICK_SUITES, WASM_ONLY, WASM_SUITES, testFiles } = require('./lib/suites.js');

const { values, positionals } = parseArgs({
  options: {
    skip: { type: 'string', multiple: true },
    quick: { type: 'boolean' },
    wasm: { type: 'boolean' },
  },
  allowPositionals: true,
});
if (values.wasm) process.env.MNEMONICA_CORE = 'wasm';
const suites = values.wasm ? WASM_SUITES : values.quick ? QUICK_SUITES : [];
const filters = positionals.length > 0 ? positionals : suites;
const skipped = [...(values.skip ?? []), ...(values.wasm ? [] : [WASM_ONLY])];
const files = testFiles(filters, skipped);

if (files.length === 0) throw new Error(`No test file matches ${filters.join(' or ')}`);
writeBundles();
runTests(files);
