'use strict';

// A binary records the place of each panic. No such place may name a folder of this machine.

const os = require('node:os');
const path = require('node:path');
const { ask, cacheFolder, root } = require('./run.js');

const cargoHome = () => process.env.CARGO_HOME || path.join(os.homedir(), '.cargo');
const sysroot = () => ask('rustc', '--print', 'sysroot') ?? '';

/** rustc's flags that drop those folders. Cargo names our own files by relative paths. */
function remapFlags() {
  return [cargoHome(), sysroot(), cacheFolder()].map((each) => `--remap-path-prefix=${each}=`);
}

/**
 * The folders of this machine that a built file names.
 * @param {Buffer} content
 */
function machinePathsIn(content) {
  // One level down, since a folder such as /usr or /src is named for other reasons too.
  const folders = [
    path.join(cargoHome(), 'registry'),
    path.join(sysroot(), 'lib', 'rustlib'),
    cacheFolder(),
    ...['src', 'crates', 'lib', 'scripts'].map((name) => path.join(root, name)),
  ];
  return folders.filter((folder) => content.includes(folder + path.sep));
}

module.exports = { machinePathsIn, remapFlags };
