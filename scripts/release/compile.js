'use strict';

const path = require('node:path');
const { buildAddon, CRATES } = require('../lib/addon.js');
const { portableBuild } = require('../lib/portable.js');
const { run } = require('../lib/run.js');
const { hostTarget } = require('../lib/toolchain.js');
const { linkFlags } = require('./linking.js');

/**
 * What Cargo calls the library of a package.
 * @param {string} crate
 * @param {string} triple
 */
function libraryName(crate, triple) {
  const name = crate.replaceAll('-', '_');
  if (triple.includes('-windows-')) return `${name}.dll`;
  return `lib${name}.${triple.endsWith('-darwin') ? 'dylib' : 'so'}`;
}

/**
 * Compiles an addon, and gives the path of the binary.
 * @param {string} addon
 * @param {string} triple
 * @param {string} file the name that it will have
 */
function compile(addon, triple, file) {
  // This machine's are the very ones that `npm pack` builds, and that `.ci/run` tests.
  if (triple === hostTarget()) return buildAddon(addon, { isPortable: true });

  // Not through napi's command, which builds for Windows only with Microsoft's SDK.
  const { folder, target, flags, env } = portableBuild(triple);
  const what = ['--release', '--locked', '--package', CRATES[addon], '--target', target];
  run('cargo-zigbuild', ['rustc', ...what, ...flags, '--', ...linkFlags(triple, file)], { env });
  return path.join(folder, triple, 'release', libraryName(CRATES[addon], triple));
}

module.exports = { compile };
