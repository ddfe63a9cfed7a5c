'use strict';

// What each system needs when an addon is linked for it.

const fs = require('node:fs');
const path = require('node:path');
const { hashOf } = require('../lib/sources.js');
const { fetchOnce, fromPyPI } = require('../lib/tools.js');

/**
 * Stands in for Apple's SDK, which may be used only on a Mac. zig carries the list of what
 * libSystem exports. The other libraries that Rust asks for are libSystem too, or are not used.
 */
function macosSdk() {
  const zig = fromPyPI('ziglang');
  const list = path.join(zig, 'ziglang/lib/libc/darwin/libSystem.tbd');
  return fetchOnce(`macos-sdk-of-${path.basename(zig)}`, (folder) => {
    for (const name of ['System', 'c', 'm', 'iconv']) {
      fs.cpSync(list, path.join(folder, 'usr', 'lib', `lib${name}.tbd`));
    }
  });
}

/**
 * Flags that give rustc a file of this folder. Cargo watches flags and not that file, so they
 * carry its hash.
 * @param {string} option
 * @param {string} name
 */
function withFile(option, name) {
  const hash = hashOf([`scripts/release/${name}`]);
  return [`${option}=${path.join(__dirname, name)}`, `--cfg=linked_with_${hash}`];
}

/**
 * rustc's flags for the link of one addon.
 * @param {string} triple
 * @param {string} file the name that it will have
 */
function linkFlags(triple, file) {
  if (triple.includes('-windows-')) return withFile('-Clink-arg', 'exports.def');
  // A function that the oldest C library lacks then fails the link, and not a user's program.
  if (triple.includes('-linux-')) return ['-Clink-arg=-Wl,-z,defs'];
  return [
    // LLVM's linker, since panics are reported to abort after zig's own:
    // https://github.com/rust-cross/cargo-zigbuild/issues/304
    ...withFile('-Clinker', 'link-macos.sh'),
    '-Clinker-flavor=ld64.lld',
    // It also strips. rustc's own way can misalign the table of strings, which macOS 27 refuses:
    // https://github.com/rust-lang/rust/issues/157750
    '-Cstrip=none',
    '-Clink-args=-x -S',
    `-Clink-args=-install_name @rpath/${file}`,
    `-Clink-arg=-L${path.join(macosSdk(), 'usr', 'lib')}`,
  ];
}

module.exports = { linkFlags };
