'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { napi } = require('../../package.json');
const { writeGenerated } = require('./generated.js');
const { root, runTool } = require('./run.js');
const { requireToolchain } = require('./toolchain.js');

/**
 * The Cargo package of each addon.
 * @type {Record<string, string>}
 */
const CRATES = { runtime: 'mnemonica', tactica: 'mnemonica-tactica' };

/**
 * Compiles an addon's crate into `native/<addon>.<platform>.node`, and generates
 * that binary's declarations in `lib/native`.
 * @param {string} addon
 * @param {string} [target] a Rust target triple; this machine's by default
 */
function buildAddon(addon, target) {
  requireToolchain();
  const staging = path.resolve(root, process.env.CARGO_TARGET_DIR || 'target', 'staging', addon);
  fs.rmSync(staging, { recursive: true, force: true });
  const flags = ['--release', '--platform', '--no-js', '--no-dts-header'];
  flags.push('--package', CRATES[addon], '--output-dir', staging);
  if (target) flags.push('--target', target);
  // Standard output stays empty, because `npm pack --json` runs this script.
  runTool('@napi-rs/cli/dist/cli.js', ['build', ...flags], { stdio: ['ignore', 2, 2] });

  fs.mkdirSync(path.join(root, 'native'), { recursive: true });
  for (const file of fs.readdirSync(staging).filter((name) => name.endsWith('.node'))) {
    // Renamed, not copied: overwriting a library in place crashes whoever has it loaded.
    const binary = path.join(root, 'native', file.replace(napi.binaryName, addon));
    fs.renameSync(path.join(staging, file), binary);
  }
  const declarations = fs.readFileSync(path.join(staging, 'index.d.ts'), 'utf8');
  writeGenerated(`lib/native/${addon}.d.ts`, declarations);
}

module.exports = { ADDONS: Object.keys(CRATES), buildAddon };
