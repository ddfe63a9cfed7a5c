'use strict';

// How an addon is compiled so that it runs on other machines. zig is the C compiler and the linker,
// because it carries what each system's libraries export, down to old versions.

const fs = require('node:fs');
const path = require('node:path');
const { cacheFolder } = require('./run.js');
const { cargoFor } = require('./standard-library.js');
const { fetchOnce, fromPyPI } = require('./tools.js');

const OLDEST_GLIBC = '2.17';
const OLDEST_MACOS = '11.0';

/** @param {string} triple */
function rustFlagsFor(triple) {
  // A library shares the musl of the Node that loads it.
  if (triple.endsWith('-musl')) return ['-Ctarget-feature=-crt-static'];
  // The unwinder goes into the addon, since Windows has no libunwind.dll.
  if (triple.includes('-windows-')) return ['-Ctarget-feature=+crt-static'];
  return [];
}

/**
 * For Windows without MSVC, napi insists on linking to a libnode.dll. We look Node's functions up
 * when the addon loads, so it gets an empty library, from which nothing can be imported.
 */
function emptyLibnode() {
  return fetchOnce('libnode', (folder) => {
    fs.mkdirSync(folder);
    fs.writeFileSync(path.join(folder, 'libnode.dll'), '');
    fs.writeFileSync(path.join(folder, 'libnode.a'), '!<arch>\n');
  });
}

/**
 * What to give `cargo zigbuild` for a Rust target.
 * @param {string} triple
 */
function portableBuild(triple) {
  const { folder, flags, env } = cargoFor(triple, {
    cache: 'portable',
    rustFlags: rustFlagsFor(triple),
    fromSource: ['-Zbuild-std=std,panic_unwind'],
  });
  const zigCache = cacheFolder('tools', 'zig-cache');
  return {
    folder,
    flags,
    target: triple.endsWith('-linux-gnu') ? `${triple}.${OLDEST_GLIBC}` : triple,
    env: {
      ...process.env,
      ...env,
      PATH: [path.join(fromPyPI('cargo-zigbuild'), 'bin'), process.env.PATH].join(path.delimiter),
      CARGO_ZIGBUILD_ZIG_COMMAND: path.join(fromPyPI('ziglang'), 'ziglang', 'zig'),
      CARGO_ZIGBUILD_CACHE_DIR: zigCache,
      ZIG_GLOBAL_CACHE_DIR: zigCache,
      ZIG_LOCAL_CACHE_DIR: zigCache,
      // zig would compile SQLite with debugging information, only for it to be stripped.
      CFLAGS: '-g0',
      LIBNODE_PATH: emptyLibnode(),
      MACOSX_DEPLOYMENT_TARGET: OLDEST_MACOS,
    },
  };
}

module.exports = { OLDEST_GLIBC, OLDEST_MACOS, portableBuild };
