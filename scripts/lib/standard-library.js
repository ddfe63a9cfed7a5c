'use strict';

// Gets Rust's standard library for another target. It changes nothing else on the machine than
// rustup's list of targets.

const fs = require('node:fs');
const path = require('node:path');
const { remapFlags } = require('./machine-paths.js');
const { ask, cacheFolder, fail, run } = require('./run.js');
const { fetchOnce } = require('./tools.js');

/** @param {string} triple */
function isInstalled(triple) {
  return fs.existsSync(ask('rustc', '--print', 'target-libdir', '--target', triple) ?? '');
}

/**
 * The source of the library that goes with this compiler.
 * @param {string} triple what it is wanted for
 */
function librarySource(triple) {
  const inPrefix = 'lib/rustlib/src/rust/library';
  const installed = path.join(ask('rustc', '--print', 'sysroot') ?? '', inPrefix);
  if (fs.existsSync(installed)) return installed;

  const version = ask('rustc', '--version')?.split(' ')[1];
  const prefix = fetchOnce(`rust-src-${version}`, (folder) => {
    if (ask('micromamba', '--version') === undefined) {
      fail(
        `Building for ${triple} needs Rust's standard library for it, and \`rustup target add\` failed.`,
        "Install rustup (https://rustup.rs), your compiler's rust-src, or micromamba to fetch that.",
      );
    }
    const flags = ['--yes', '--quiet', '--no-deps', '--override-channels', '--channel=conda-forge'];
    run('micromamba', ['create', ...flags, '--prefix', folder, `rust-src==${version}`], {
      stdio: ['ignore', 2, 2],
    });
  });
  return path.join(prefix, inPrefix);
}

/**
 * What to give Cargo so that it builds for `triple`, and no path of this machine gets into the
 * result. The library is the installed one, or rustup's, or else it is built from its source.
 * @param {string} triple
 * @param {object} options
 * @param {string} options.cache the name of the folder to build in
 * @param {string[]} options.rustFlags
 * @param {string[]} options.fromSource Cargo's flags for building the library
 */
function cargoFor(triple, { cache, rustFlags, fromSource }) {
  if (!isInstalled(triple)) ask('rustup', 'target', 'add', triple);
  const source = isInstalled(triple) ? undefined : librarySource(triple);
  // Build scripts notice RUSTC_BOOTSTRAP, so in one folder the two kinds would evict each other.
  const folder = cacheFolder(source ? `${cache}-from-source` : cache);
  return {
    folder,
    flags: source ? fromSource : [],
    env: {
      CARGO_TARGET_DIR: folder,
      CARGO_ENCODED_RUSTFLAGS: [...rustFlags, ...remapFlags()].join('\x1f'),
      // Cargo has no other way to be given a source that is not in the compiler's own folder.
      ...(source && { RUSTC_BOOTSTRAP: '1', __CARGO_TESTS_ONLY_SRC_ROOT: source }),
    },
  };
}

module.exports = { cargoFor };
