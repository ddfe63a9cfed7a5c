'use strict';

const fs = require('node:fs');
const { forcedCore, HOW_TO_GET_WASM } = require('./choice.js');

/**
 * Loads the build for a platform, or for `wasm`. Gives its exports, or the error from loading it,
 * or nothing if we do not build for that platform.
 * @typedef {(build: string) => { failure?: Error } | undefined} Attempt
 */

const ELF_64 = '\x7fELF\x02';
const PT_INTERP = 3;

const HOW_TO_GET_ADDON = [
  'A tarball from `npm run release` has the addons for Linux, macOS and Windows, on x64 and arm64.',
  'To build them for this machine, install Rust and then install mnemonica from its git URL,',
  'or run `npm pack` in a clone here and install that tarball.',
];

/**
 * The dynamic loader that a 64-bit ELF executable names. patchelf moves that name far into the file,
 * so it is found through the table of segments.
 * @param {number} file
 */
function interpreterOf(file) {
  /** @type {(position: number, length: number) => Buffer} */
  const read = (position, length) => {
    const bytes = Buffer.alloc(length);
    fs.readSync(file, bytes, 0, length, position);
    return bytes;
  };
  const header = read(0, 64);
  if (header.toString('latin1', 0, 5) !== ELF_64) return '';
  const [segmentSize, count] = [header.readUInt16LE(54), header.readUInt16LE(56)];
  const table = read(Number(header.readBigUInt64LE(32)), count * segmentSize);
  for (let at = 0; at < table.length; at += segmentSize) {
    if (table.readUInt32LE(at) !== PT_INTERP) continue;
    return read(Number(table.readBigUInt64LE(at + 8)), table.readUInt32LE(at + 32)).toString();
  }
  return '';
}

function runsOnMusl() {
  try {
    const file = fs.openSync(process.execPath, 'r');
    try {
      return interpreterOf(file).includes('/ld-musl-');
    } finally {
      fs.closeSync(file);
    }
  } catch {
    // The permission model may hide the executable.
    return false;
  }
}

/** The names that a binary for this machine may carry, likeliest first. */
function platformsToTry() {
  const machine = `${process.platform}-${process.arch}`;
  if (process.platform !== 'linux') return [machine];
  // The order matters: under gcompat a glibc binary loads on musl too.
  return (runsOnMusl() ? ['musl', 'gnu'] : ['gnu', 'musl']).map((libc) => `${machine}-${libc}`);
}

/**
 * Loads the first of `builds` that works, or throws an error that reports every attempt.
 * @param {string} addon
 * @param {string[]} builds
 * @param {Attempt} attempt
 * @param {string[]} remedy
 */
function loadFirst(addon, builds, attempt, remedy) {
  const tried = [];
  for (const build of builds) {
    const outcome = attempt(build);
    if (outcome && !outcome.failure) return outcome;
    const reason = outcome?.failure?.message.split('\n')[0] ?? 'not a supported platform';
    tried.push(`  native/${addon}.${build}.${build === 'wasm' ? 'js' : 'node'}: ${reason}`);
  }
  const wanted = builds[0] === 'wasm' ? 'WebAssembly core' : 'native addon';
  const title = `mnemonica cannot load its ${wanted} on ${process.platform}-${process.arch}. Tried:`;
  throw new Error([title, ...tried, ...remedy].join('\n'));
}

/** @param {Attempt} attempt */
function loadRuntime(attempt) {
  const forced = forcedCore();
  const builds = [];
  const remedy = [];
  if (forced !== 'wasm') {
    builds.push(...platformsToTry());
    remedy.push(...HOW_TO_GET_ADDON);
  }
  if (forced !== 'native') {
    builds.push('wasm');
    remedy.push(HOW_TO_GET_WASM);
  }
  if (forced) remedy.push(`MNEMONICA_CORE=${forced} rules out the other core.`);
  return loadFirst('runtime', builds, attempt, remedy);
}

/**
 * @param {'journal' | 'tactica'} addon
 * @param {Attempt} attempt
 */
function loadAddon(addon, attempt) {
  const subject = addon === 'journal' ? "A pipeline's journal" : addon;
  const remedy = [...HOW_TO_GET_ADDON, `${subject} is native only: it has no WebAssembly build.`];
  return loadFirst(addon, platformsToTry(), attempt, remedy);
}

module.exports = { loadAddon, loadRuntime };
