'use strict';

// Writes `lib/dist/`, which ships and is not committed.

const fs = require('node:fs');
const path = require('node:path');
const { hasFallback } = require('./fallback.js');
const { writeIfChanged } = require('./generated.js');
const { root, run } = require('./run.js');

/**
 * What bundlers get in place of the addon's loader. They stop at a `require` of a missing file,
 * so it depends on whether the WebAssembly core was built. Without it a bundle for Node can still
 * take the addon along, through a loader for `.node` files.
 * @param {boolean} isWasmBuilt
 */
function coresForBundlers(isWasmBuilt) {
  const inBundle = "require('../native/choice.js').loadInBundle";
  if (!isWasmBuilt) {
    return {
      'server-core.js': "require('../native/runtime-files.js')",
      'browser-core.js': `${inBundle}()`,
    };
  }
  const wasm = `${inBundle}(() => require('../../native/runtime.wasm.js'))`;
  return { 'server-core.js': `() => ${wasm}`, 'browser-core.js': wasm };
}

/** @param {string} [folder] a copy of the package, instead of the checkout */
function writeBundles(folder = root) {
  const lib = path.join(folder, 'lib');
  fs.mkdirSync(path.join(lib, 'dist'), { recursive: true });
  for (const [name, exported] of Object.entries(coresForBundlers(hasFallback(folder))))
    writeIfChanged(path.join(lib, 'dist', name), `'use strict';\nmodule.exports = ${exported};\n`);
  run(process.execPath, [path.join(root, 'scripts', 'bundle.js'), lib]);
}

module.exports = { writeBundles };
