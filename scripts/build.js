'use strict';

// Usage: node scripts/build.js [--target TRIPLE] [runtime] [tactica]

const { parseArgs } = require('node:util');
const { buildAddon } = require('./lib/addon.js');
const { ensureInstalled } = require('./lib/install.js');
const { root } = require('./lib/run.js');

const ADDONS = ['runtime', 'tactica'];

const { values, positionals } = parseArgs({
  options: { target: { type: 'string' } },
  allowPositionals: true,
});

ensureInstalled(root);
for (const addon of positionals.length > 0 ? positionals : ADDONS) buildAddon(addon, values.target);
