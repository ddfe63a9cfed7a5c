'use strict';

// What the emulated platforms share: a folder for their tools, and a way to run those.

const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { root } = require('../lib/run.js');

const TOOLS = path.join(root, 'target', 'platforms');

/**
 * Gives what a command prints. A failure throws, so that the other platforms are still tried.
 * @param {string[]} command
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
function call([program, ...args], options) {
  const { status, stdout, stderr, error } = spawnSync(program, args, options);
  if (error) throw new Error(`This needs ${program}, which cannot be run: ${error.message}`);
  if (status !== 0) throw new Error(`${[program, ...args].join(' ')} failed:\n${stderr ?? ''}`);
  return String(stdout ?? '');
}

/**
 * A folder below `TOOLS`. It is made again if `make` was cut short, or if `recipe` has changed.
 * @param {string} name
 * @param {unknown} recipe what decides its content
 * @param {(folder: string) => void} make
 */
function keptFolder(name, recipe, make) {
  const folder = path.join(TOOLS, name);
  const stamp = path.join(folder, '.recipe');
  // Some of the tools hold their own paths, so they do not survive a move.
  const wanted = JSON.stringify([folder, recipe]);
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === wanted) return folder;
  console.log(`Setting up ${path.relative(root, folder)}`);
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  make(folder);
  fs.writeFileSync(stamp, wanted);
  return folder;
}

module.exports = { TOOLS, call, keptFolder };
