'use strict';

// Usage: node scripts/forwarders.js [--remove] [--into A_COPY_OF_THE_PACKAGE]
// A tool that ignores `exports`, such as Jest 27, looks for `mnemonica/moa` in a file `moa.js` at
// the top of the package. The package gets such a file for each entry, and the repository does not.

const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const manifest = require('../package.json');
const { root } = require('./lib/run.js');

const { values } = parseArgs({
  options: { remove: { type: 'boolean' }, into: { type: 'string' } },
});

// An install by git URL runs `prepare` and not `prepack`, so `prepare` runs this script too. But so
// does an `npm install` in the checkout, which is to stay as it is.
const { npm_lifecycle_event: event, npm_config_local_prefix: project } = process.env;
const isOwnInstall = event === 'prepare' && project && fs.realpathSync(project) === root;

for (const [subpath, target] of Object.entries(manifest.exports)) {
  if (typeof target === 'string' || !target.default.startsWith('./entries/')) continue;
  const file = path.join(values.into ?? root, `${subpath}.js`);
  if (values.remove) fs.rmSync(file, { force: true });
  else if (!isOwnInstall) fs.writeFileSync(file, forwarderTo(target.default));
}

/** @param {string} entry */
function forwarderTo(entry) {
  return `'use strict';\n\n// For tools that ignore \`exports\`.\nmodule.exports = require('${entry}');\n`;
}
