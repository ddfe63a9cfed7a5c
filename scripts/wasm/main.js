'use strict';

// Usage: npm run build:wasm

const { writeBundles } = require('../lib/bundles.js');
const { writeFallback } = require('../lib/fallback.js');
const { ensureInstalled } = require('../lib/install.js');
const { root } = require('../lib/run.js');
const { requireToolchain } = require('../lib/toolchain.js');

async function main() {
  requireToolchain();
  ensureInstalled(root);
  ensureInstalled(__dirname);
  await writeFallback(() => require('./link.js').link(require('./compile.js').compile()));
  writeBundles();
}

main();
