'use strict';

// Writes `lib/dist/`, which ships and is not committed.

const fs = require('node:fs');
const path = require('node:path');
const { hasFallback } = require('./fallback.js');
const { root } = require('./run.js');

const DIST = path.join(root, 'lib', 'dist');

/**
 * What bundlers get in place of the addon's loader. They stop at a `require` of a missing file,
 * so it depends on whether the WebAssembly core was built. Without it a bundle for Node can still
 * take the addon along, through a loader for `.node` files.
 */
function coresForBundlers() {
  const inBundle = "require('../native/choice.js').loadInBundle";
  if (!hasFallback()) {
    return {
      'server-core.js': "require('../native/runtime-files.js')",
      'browser-core.js': `${inBundle}()`,
    };
  }
  const wasm = `${inBundle}(() => require('../../native/runtime.wasm.js'))`;
  return { 'server-core.js': `() => ${wasm}`, 'browser-core.js': wasm };
}

function writeBundles() {
  fs.mkdirSync(DIST, { recursive: true });
  for (const [file, exported] of Object.entries(coresForBundlers())) {
    fs.writeFileSync(path.join(DIST, file), `'use strict';\nmodule.exports = ${exported};\n`);
  }
}

module.exports = { writeBundles };
