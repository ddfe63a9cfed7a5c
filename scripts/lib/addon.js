'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { napi } = require('../../package.json');
const { writeGenerated } = require('./generated.js');
const { platformOf } = require('./platforms.js');
const { portableBuild } = require('./portable.js');
const { cacheFolder, root, runTool } = require('./run.js');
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
 * A binary needs at least the glibc that it was linked against. So one that is to leave this
 * machine is built as a release's are.
 * @param {string} triple
 */
function needsOldGlibc(triple) {
  const { MNEMONICA_RELEASE, npm_command: command } = process.env;
  const isRelease = MNEMONICA_RELEASE
    ? MNEMONICA_RELEASE !== '0'
    : command === 'pack' || command === 'publish';
  return isRelease && triple.endsWith('-linux-gnu') && napi.targets.includes(triple);
}

/**
 * What to give napi's command so that it compiles with this machine's own tools.
 * @param {string} [target]
 */
function withOwnTools(target) {
  const env = { ...process.env };
  // napi's command asks for a cross-linker for this target even on Alpine, which has none.
  if (hostTarget() === 'aarch64-unknown-linux-musl') {
    env.CARGO_TARGET_AARCH64_UNKNOWN_LINUX_MUSL_LINKER ??= 'cc';
  }
  return { flags: target ? ['--target', target] : [], env };
}

/** @param {string} triple */
function withZig(triple) {
  const { target, flags, env } = portableBuild(triple);
  return { flags: ['--cross-compile', '--target', target, '--', ...flags], env };
}

/**
 * Compiles an addon's crate into `native/<addon>.<platform>.node`, and generates that binary's
 * declarations in `lib/native`.
 * @param {string} addon
 * @param {object} [options]
 * @param {string} [options.target] a Rust target triple; this machine's by default
 * @param {boolean} [options.isPortable] whether to build it as a release's are
 * @returns {string} the binary's path
 */
function buildAddon(addon, { target, isPortable } = {}) {
  requireToolchain();
  const triple = target ?? hostTarget();
  const tools = (isPortable ?? needsOldGlibc(triple)) ? withZig(triple) : withOwnTools(target);
  const staging = cacheFolder('staging', addon);
  fs.rmSync(staging, { recursive: true, force: true });
  const flags = ['--release', '--no-js', '--no-dts-header'];
  flags.push('--package', CRATES[addon], '--output-dir', staging, ...tools.flags);
  // Standard output stays empty, because `npm pack --json` runs this script.
  runTool('@napi-rs/cli/dist/cli.js', ['build', ...flags], {
    stdio: ['ignore', 2, 2],
    env: tools.env,
  });

  const binary = path.join(root, 'native', `${addon}.${platformOf(triple)}.node`);
  fs.mkdirSync(path.dirname(binary), { recursive: true });
  // Renamed, not copied: overwriting a library in place crashes whoever has it loaded.
  fs.renameSync(path.join(staging, `${napi.binaryName}.node`), binary);
  const declarations = fs.readFileSync(path.join(staging, 'index.d.ts'), 'utf8');
  writeGenerated(`lib/native/${addon}.d.ts`, declarations);
  return binary;
}

module.exports = { ADDONS: Object.keys(CRATES), buildAddon, CRATES };
