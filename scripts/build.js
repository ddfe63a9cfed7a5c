'use strict';

// Usage: node scripts/build.js [--target TRIPLE] [runtime] [journal] [tactica] [types]
// What needs no compiler is always generated; `types` alone asks for nothing else.

const { parseArgs } = require('node:util');
const { ADDONS, buildAddon } = require('./lib/addon.js');
const { writeBundles } = require('./lib/bundles.js');
const { buildDeclarations } = require('./lib/declarations.js');
const { removeOutdatedFallback } = require('./lib/fallback.js');
const { ensureInstalled } = require('./lib/install.js');
const { buildLoaders } = require('./lib/loaders.js');
const { root } = require('./lib/run.js');

const { values, positionals } = parseArgs({
  options: { target: { type: 'string' } },
  allowPositionals: true,
});

const unknown = positionals.find((part) => part !== 'types' && !ADDONS.includes(part));
if (unknown) throw new Error(`Cannot build ${unknown}: choose from ${ADDONS.join(', ')} and types`);

ensureInstalled(root);
buildDeclarations();
buildLoaders();
removeOutdatedFallback();
writeBundles();
for (const addon of ADDONS) {
  if (positionals.length === 0 || positionals.includes(addon)) buildAddon(addon, values);
}
