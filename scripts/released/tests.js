'use strict';

// Runs the latest release's tests on today's package.

const fs = require('node:fs');
const path = require('node:path');
const { run } = require('node:test');
const { inspect } = require('node:util');
const { MOVED } = require('../../__test__/released/exceptions.js');
const { root } = require('../lib/run.js');
const { mapInParallel } = require('./pool.js');
const { LATEST, extract } = require('./releases.js');
const { uneditedOf } = require('./unedited.js');

/** @typedef {import('./verdict.js').Outcome} Outcome */

/** The tests, and what they read besides the package: a list in the manual, an example, a probe. */
const OF_THE_RELEASE = ['__test__', 'docs', 'examples', 'bench'];

/** Only ends a file that hangs; it measures nothing. */
const TIMEOUT_MS = 600_000;

const OF_TODAY = [
  'package.json',
  'index.js',
  'index.d.ts',
  'plugin.js',
  'bin',
  'entries',
  'lib',
  'native',
];

/**
 * Lays out a checkout that has the release's tests and today's package. The tests find the package
 * two folders above themselves, and some copy it from there, so links would not do.
 * @param {string} stage
 */
function layOut(stage) {
  extract(LATEST, OF_THE_RELEASE, stage);
  for (const part of OF_TODAY) {
    fs.cpSync(path.join(root, part), path.join(stage, part), { recursive: true });
  }
  for (const [then, now] of Object.entries(MOVED)) {
    fs.cpSync(path.join(root, now), path.join(stage, then), { recursive: true });
  }
  fs.symlinkSync(path.join(root, 'node_modules'), path.join(stage, 'node_modules'), 'junction');
}

/**
 * @param {string} stage
 * @returns {string[]} the test files, by their paths below `__test__`
 */
function testFilesIn(stage) {
  return fs
    .readdirSync(path.join(stage, '__test__'), { recursive: true, encoding: 'utf8' })
    .map((file) => file.replaceAll(path.sep, '/'))
    .filter((file) => /\.test\.m?js$/.test(file) && !file.includes('/fixtures/'))
    .sort();
}

/**
 * @param {string} file below `__test__`, in the current folder
 * @returns {Promise<Outcome>}
 */
async function runFile(file) {
  const entry = path.resolve('__test__', file);
  /** @type {Outcome} */
  const outcome = { file, passed: 0, failures: [] };
  let stderr = '';
  for await (const { type, data } of run({ files: [entry], timeout: TIMEOUT_MS })) {
    if (type === 'test:stderr') stderr += data.message;
    if (type === 'test:pass' && data.details.type !== 'suite' && !data.skip) outcome.passed++;
    if (type !== 'test:fail' || data.details.error.failureType === 'subtestsFailed') continue;
    const { error } = data.details;
    // Node reports a process that dies as a test that has the name of the file.
    if (path.resolve(data.name) === entry) {
      outcome.failures.push({ name: '(the whole file)', detail: stderr });
    } else {
      outcome.failures.push({ name: data.name, detail: inspect(error.cause ?? error) });
    }
  }
  return outcome;
}

/**
 * @param {string} stage an empty folder
 * @param {(file: string) => boolean} isWanted
 * @param {(file: string) => boolean} mayBeLeft to today's suite, if that has the very same test
 */
async function runReleasedTests(stage, isWanted, mayBeLeft) {
  layOut(stage);
  const wanted = testFilesIn(stage).filter(isWanted);
  const left = uneditedOf(wanted.filter(mayBeLeft), path.join(stage, '__test__'));
  const files = wanted.filter((file) => !left.includes(file));
  const start = process.cwd();
  // The `run` of Node 20 has no option for the folder.
  process.chdir(stage);
  try {
    return { tested: await mapInParallel(files, runFile), left };
  } finally {
    process.chdir(start);
  }
}

module.exports = { runReleasedTests };
