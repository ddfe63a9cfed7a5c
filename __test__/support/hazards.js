'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { createFolder, root, runProgram } = require('./consumer.js');

const FIXTURES = path.join(root, '__test__', 'hazards', 'fixtures');
// Only ends a program that hangs; it measures nothing.
const TIMEOUT_MS = 120_000;

/**
 * Runs Node to a clean exit and gives what it printed. A crash or a deadlock in native code can be
 * seen only from another process.
 */
async function succeed(cwd, args) {
  const options = { cwd, timeout: TIMEOUT_MS, killSignal: 'SIGKILL' };
  const { status, stdout, output } = await runProgram(process.execPath, args, options);
  assert.equal(status, 0, `ended with ${status}:\n${output}`);
  return stdout;
}

/** Runs one scenario of a fixture in a process of its own, and gives its result. */
async function play(fixture, scenario) {
  return JSON.parse(await succeed(root, ['--expose-gc', path.join(FIXTURES, fixture), scenario]));
}

/**
 * A project made of a folder of fixtures, with a copy of the runtime in `node_modules`. Test
 * runners and bundlers take a linked package for the project's own source.
 */
function createProject(t, fixtures) {
  const folder = createFolder(t);
  fs.cpSync(path.resolve(FIXTURES, fixtures), folder, { recursive: true });
  for (const part of ['package.json', 'index.js', 'entries', 'lib', 'native']) {
    fs.cpSync(path.join(root, part), path.join(folder, 'node_modules', 'mnemonica', part), {
      recursive: true,
      filter: (file) => !path.basename(file).startsWith('tactica'),
    });
  }
  return folder;
}

module.exports = { createProject, play, succeed };
