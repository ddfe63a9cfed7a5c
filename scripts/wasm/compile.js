'use strict';

const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { root, run } = require('../lib/run.js');
const { findToolchain, TARGET } = require('./toolchain.js');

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
  // Apart from the addons, whose build scripts another compiler would evict.
  const cache = path.resolve(root, process.env.CARGO_TARGET_DIR || 'target', 'webassembly');
  const { flags, env } = findToolchain(path.join(cache, 'toolchain'));
  // The places of panics would carry this machine's paths into every bundle.
  const remaps = [process.env.CARGO_HOME || path.join(os.homedir(), '.cargo'), cache].map(
    (folder) => `--remap-path-prefix=${folder}=`,
  );
  run('cargo', ['build', '--profile=wasm', `--target=${TARGET}`, '--target-dir', cache, ...flags], {
    env: { ...process.env, ...env, CARGO_ENCODED_RUSTFLAGS: remaps.join('\x1f') },
  });

  const compiled = path.join(cache, TARGET, 'wasm', 'mnemonica.wasm');
  const optimized = path.join(cache, 'runtime.wasm');
  const wasmOpt = path.join(__dirname, 'node_modules', 'binaryen', 'bin', 'wasm-opt');
  const features = FEATURES.map((feature) => `--enable-${feature}`);
  run(process.execPath, [wasmOpt, '-Oz', ...features, compiled, '--output', optimized]);
  return fs.readFileSync(optimized);
}

module.exports = { compile };
