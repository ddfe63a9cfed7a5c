'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { machinePathsIn } = require('../lib/machine-paths.js');
const { fail, run } = require('../lib/run.js');
const { cargoFor } = require('../lib/standard-library.js');

const TARGET = 'wasm32-unknown-unknown';

/** What rustc may use on this target. Stripping drops the section that would tell `wasm-opt`. */
const FEATURES = [
  'bulk-memory',
  'multivalue',
  'mutable-globals',
  'nontrapping-float-to-int',
  'reference-types',
  'sign-ext',
];

/** Compiles the runtime's crate, and gives the bytes of its WebAssembly module. */
function compile() {
  const { folder, flags, env } = cargoFor(TARGET, {
    cache: 'webassembly',
    rustFlags: [],
    fromSource: ['-Zbuild-std=std,panic_abort', '-Zbuild-std-features=optimize_for_size'],
  });
  run('cargo', ['build', '--profile=wasm', `--target=${TARGET}`, ...flags], {
    env: { ...process.env, ...env },
  });

  const compiled = path.join(folder, TARGET, 'wasm', 'mnemonica.wasm');
  const optimized = path.join(folder, 'runtime.wasm');
  const wasmOpt = path.join(__dirname, 'node_modules', 'binaryen', 'bin', 'wasm-opt');
  const features = FEATURES.map((feature) => `--enable-${feature}`);
  run(process.execPath, [wasmOpt, '-Oz', ...features, compiled, '--output', optimized]);
  const bytes = fs.readFileSync(optimized);
  const [leaked] = machinePathsIn(bytes);
  if (leaked) fail(`The WebAssembly core names a folder of this machine: ${leaked}`);
  return bytes;
}

module.exports = { compile };
