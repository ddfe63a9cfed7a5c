'use strict';

// The binaries of each platform are kept in `target/binaries/<platform>`, with a stamp of what they
// were built from. Only those whose stamp is current are packed.

const fs = require('node:fs');
const path = require('node:path');
const { ADDONS } = require('../lib/addon.js');
const { ask, cacheFolder } = require('../lib/run.js');
const { hashOf } = require('../lib/sources.js');
const { compile } = require('./compile.js');

/** @typedef {import('../lib/platforms.js').Platform} Platform */

const SOURCES = [
  'Cargo.toml',
  'Cargo.lock',
  '.cargo',
  'build.rs',
  'src',
  'crates',
  ...['addon', 'machine-paths', 'portable', 'standard-library', 'tools'].map(
    (name) => `scripts/lib/${name}.js`,
  ),
  ...['compile.js', 'exports.def', 'link-macos.sh', 'linking.js'].map(
    (name) => `scripts/release/${name}`,
  ),
];

const currentStamp = () => `${hashOf(SOURCES)} ${ask('rustc', '--version')}\n`;

/** @param {Platform} platform */
const stampFile = ({ name }) => cacheFolder('binaries', name, 'stamp');

/**
 * Where a platform's binaries are kept, in the order of `ADDONS`.
 * @param {Platform} platform
 */
function binariesOf({ name }) {
  return ADDONS.map((addon) => cacheFolder('binaries', name, `${addon}.${name}.node`));
}

/** @param {Platform} platform */
function isCurrent(platform) {
  const stamp = stampFile(platform);
  const isWhole = [stamp, ...binariesOf(platform)].every((file) => fs.existsSync(file));
  return isWhole && fs.readFileSync(stamp, 'utf8') === currentStamp();
}

/** @param {Platform} platform */
function build(platform) {
  // Taken first, so that an edit during the build leaves the result outdated.
  const stamp = currentStamp();
  const folder = path.dirname(stampFile(platform));
  fs.rmSync(folder, { recursive: true, force: true });
  for (const [n, file] of binariesOf(platform).entries()) {
    fs.cpSync(compile(ADDONS[n], platform.triple, path.basename(file)), file);
  }
  fs.writeFileSync(stampFile(platform), stamp);
}

module.exports = { binariesOf, build, isCurrent };
