'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { napi } = require('../../package.json');
const { writeGenerated } = require('./generated.js');
const { platformOf } = require('./platforms.js');
const { root, runTool } = require('./run.js');
const { hostTarget, requireToolchain } = require('./toolchain.js');

/**
 * The Cargo package of each addon.
 * @type {Record<string, string>}
 */
const CRATES = {
  runtime: 'mnemonica',
  journal: 'mnemonica-journal-addon',
  tactica: 'mnemonica-tactica',
};

/**
 * A binary needs at least the glibc that it was linked against. One that is to leave this machine
 * is linked against 2.17, with a toolchain that napi's command fetches from npm.
 * @param {string} [target]
 */
function needsOldGlibc(target = hostTarget()) {
  const { MNEMONICA_RELEASE, npm_command: command } = process.env;
  const isRelease = MNEMONICA_RELEASE
    ? MNEMONICA_RELEASE !== '0'
    : command === 'pack' || command === 'publish';
  return (
    isRelease && process.platform === 'linux' && /^(x86_64|aarch64)-.*-linux-gnu$/.test(target)
  );
}

function buildEnvironment() {
  const env = { ...process.env };
  // That fetch is an `npm pack` too, and would obey the flags of an outer one.
  for (const flag of ['dry_run', 'pack_destination']) delete env[`npm_config_${flag}`];
  // napi's command asks for a cross-linker for this target even on Alpine, which has none.
  if (hostTarget() === 'aarch64-unknown-linux-musl') {
    env.CARGO_TARGET_AARCH64_UNKNOWN_LINUX_MUSL_LINKER ??= 'cc';
  }
  return env;
}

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
  const flags = ['--release', '--no-js', '--no-dts-header'];
  flags.push('--package', CRATES[addon], '--output-dir', staging);
  if (target) flags.push('--target', target);
  if (needsOldGlibc(target)) flags.push('--use-napi-cross');
  // Standard output stays empty, because `npm pack --json` runs this script.
  runTool('@napi-rs/cli/dist/cli.js', ['build', ...flags], {
    stdio: ['ignore', 2, 2],
    env: buildEnvironment(),
  });

  const binary = path.join(root, 'native', `${addon}.${platformOf(target ?? hostTarget())}.node`);
  fs.mkdirSync(path.dirname(binary), { recursive: true });
  // Renamed, not copied: overwriting a library in place crashes whoever has it loaded.
  fs.renameSync(path.join(staging, `${napi.binaryName}.node`), binary);
  const declarations = fs.readFileSync(path.join(staging, 'index.d.ts'), 'utf8');
  writeGenerated(`lib/native/${addon}.d.ts`, declarations);
}

module.exports = { ADDONS: Object.keys(CRATES), buildAddon };
