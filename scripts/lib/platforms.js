'use strict';

const { napi } = require('../../package.json');

/**
 * What the binaries for a Rust target are called, as in `runtime.linux-x64-gnu.node`. It is napi's
 * name, except that Windows has one name whichever toolchain built for it.
 * @param {string} triple
 */
function platformOf(triple) {
  const { platform, arch, platformArchABI } = require('@napi-rs/cli').parseTriple(triple);
  return platform === 'win32' ? `${platform}-${arch}` : platformArchABI;
}

/** @typedef {{ name: string, triple: string }} Platform */

/** @returns {Platform[]} those that a release has, and that the loader looks for */
function platforms() {
  return napi.targets.map((triple) => ({ name: platformOf(triple), triple }));
}

module.exports = { platformOf, platforms };
