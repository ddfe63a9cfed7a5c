'use strict';

// Finds a Rust compiler that can build for WebAssembly, and changes nothing else on the machine
// than rustup's list of targets.

const fs = require('node:fs');
const path = require('node:path');
const { ask, run } = require('../lib/run.js');

const TARGET = 'wasm32-unknown-unknown';

/** @typedef {{ flags: string[], env: Record<string, string> }} Toolchain what to give Cargo */

function hasTarget() {
  return fs.existsSync(ask('rustc', '--print', 'target-libdir', '--target', TARGET) ?? '');
}

/**
 * Unpacks Debian's compiler and the source of its standard library. apt keeps its lists and
 * downloads in a scratch folder, so this needs no root and installs nothing.
 * @param {string} folder
 */
function unpackDebian(folder) {
  const scratch = `${folder}.download`;
  const [lists, archives, unpacked] = ['lists', 'archives', 'root'].map((name) =>
    path.join(scratch, name),
  );
  fs.rmSync(scratch, { recursive: true, force: true });
  for (const each of [lists, archives]) fs.mkdirSync(`${each}/partial`, { recursive: true });
  const apt = [`Dir::State::Lists=${lists}`, `Dir::Cache=${scratch}`, 'Debug::NoLocking=1'].flatMap(
    (option) => ['--option', option],
  );

  ask('apt-get', ...apt, 'update');
  const needs = ask('apt-cache', ...apt, 'depends', 'libstd-rust-web-dev');
  const driver = needs?.match(/libstd-rust-web-[\d.]+/)?.[0];
  if (!driver) {
    console.error(`Building the WebAssembly core needs Rust's ${TARGET} target.`);
    console.error(`\`rustup target add ${TARGET}\` failed, and apt offers no rustc-web.`);
    process.exit(1);
  }
  const download = ['install', '--download-only', '--reinstall', '--no-install-recommends', '-qq'];
  const packages = ['rustc-web', 'rust-web-src', 'libstd-rust-web-dev', driver];
  run('apt-get', [...apt, ...download, ...packages]);
  for (const file of fs.readdirSync(archives).filter((name) => name.endsWith('.deb'))) {
    run('dpkg', ['--extract', path.join(archives, file), unpacked]);
  }
  // Last, so that an interrupted download is not taken for a toolchain.
  fs.renameSync(unpacked, folder);
  fs.rmSync(scratch, { recursive: true });
}

/**
 * Debian ships no standard library for the target, so Cargo builds one from the source. Cargo and
 * the linker are the machine's own.
 * @param {string} folder
 * @returns {Toolchain}
 */
function debianToolchain(folder) {
  if (!fs.existsSync(folder)) unpackDebian(folder);
  const libraries = path.join(folder, 'usr', 'lib');
  const linker = path.join(ask('rustc', '--print', 'target-libdir') ?? '', '../bin/rust-lld');
  return {
    flags: ['-Zbuild-std=std,panic_abort', '-Zbuild-std-features=optimize_for_size'],
    env: {
      RUSTC: path.join(folder, 'usr', 'bin', 'rustc'),
      RUSTC_BOOTSTRAP: '1',
      CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: linker,
      LD_LIBRARY_PATH: fs
        .readdirSync(libraries)
        .map((name) => path.join(libraries, name))
        .join(path.delimiter),
    },
  };
}

/**
 * The machine's toolchain if it has the target or rustup can add it, and otherwise Debian's.
 * @param {string} folder where Debian's is kept
 * @returns {Toolchain}
 */
function findToolchain(folder) {
  if (!hasTarget() && !fs.existsSync(folder)) ask('rustup', 'target', 'add', TARGET);
  return hasTarget() ? { flags: [], env: {} } : debianToolchain(folder);
}

module.exports = { findToolchain, TARGET };
