'use strict';

const { spawnSync } = require('node:child_process');
const path = require('node:path');

const root = path.resolve(__dirname, '../..');

/**
 * A path in the folder where builds keep their work.
 * @param {string[]} parts
 */
function cacheFolder(...parts) {
  return path.resolve(root, process.env.CARGO_TARGET_DIR || 'target', ...parts);
}

/**
 * Ends this process with an explanation.
 * @param {string[]} lines
 * @returns {never}
 */
function fail(...lines) {
  console.error(lines.join('\n'));
  process.exit(1);
}

/**
 * Runs a command in the repository, and ends this process if it fails.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
function run(command, args, options) {
  // On Windows npm is a batch file, which only a shell can start.
  const shell = process.platform === 'win32' && command === 'npm';
  const { status, stdout, error } = spawnSync(command, args, {
    cwd: root,
    stdio: 'inherit',
    shell,
    ...options,
  });
  if (error) console.error(`Cannot run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
  return stdout;
}

/**
 * Like `run`, and gives what the command prints.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
function output(command, args, options) {
  return String(run(command, args, { stdio: ['ignore', 'pipe', 'inherit'], ...options }));
}

/**
 * Runs a script of an installed package. Several TypeScript versions claim `.bin/tsc`, so tools
 * are named by path.
 * @param {string} script path below `node_modules`
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
function runTool(script, args, options) {
  run(process.execPath, [path.join(root, 'node_modules', script), ...args], options);
}

/**
 * What a command prints, or nothing if it fails.
 * @param {string} command
 * @param {string[]} args
 */
function ask(command, ...args) {
  const { status, stdout } = spawnSync(command, args, { cwd: root, encoding: 'utf8' });
  return status === 0 ? stdout.trim() : undefined;
}

module.exports = { ask, cacheFolder, fail, output, root, run, runTool };
