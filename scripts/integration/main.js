'use strict';

// Usage: npm run test:integration -- [PART_OF_A_PATH...]
// Tries the package beside real software. Each script at the top of a suite's folder is a test file.

const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { ensureInstalled, exitIfOnlyInstalling } = require('../lib/install.js');
const { runTests } = require('../lib/node-test.js');
const { root, run, runTool } = require('../lib/run.js');

const HOME = '__test__/integration';
/** These suites run the examples. */
const ON_EXAMPLES = [`${HOME}/lineage`, `${HOME}/pipeline`];
/** Each program that they start, with the Debian package that has it. */
const PROGRAMS = { dot: 'graphviz', 'redis-server': 'redis-server' };

/** @param {string} folder */
function entriesOf(folder) {
  return fs.readdirSync(path.join(root, folder)).map((name) => `${folder}/${name}`);
}

/** @param {string[]} folders those that have no packages of their own are passed over */
function install(folders) {
  for (const folder of folders.map((name) => path.join(root, name)))
    if (fs.existsSync(path.join(folder, 'package-lock.json'))) ensureInstalled(folder);
}

/**
 * Test files run side by side, so what they share is made before them.
 * @param {string} suite
 */
function prepare(suite) {
  const script = path.join(root, suite, 'support', 'prepare.js');
  if (fs.existsSync(script)) run(process.execPath, [script]);
}

function prepareExamples() {
  const missing = Object.entries(PROGRAMS).filter(([name]) => spawnSync(name, ['-h']).error);
  if (missing.length > 0) {
    console.error(`Install ${missing.map(([, name]) => name).join(' and ')} first.`);
    process.exit(1);
  }
  install(entriesOf('examples'));
}

/** The lint leaves these examples out, because their packages are installed only here. */
function typeCheckExamples() {
  for (const project of ['examples/piscina', 'examples/etl'])
    runTool('typescript/bin/tsc', ['--project', project]);
}

const filters = process.argv.slice(2).filter((argument) => !argument.startsWith('--'));
const files = entriesOf(HOME)
  .flatMap(entriesOf)
  .filter((file) => /\.[cm]?js$/.test(file))
  .filter((file) => filters.length === 0 || filters.some((part) => file.includes(part)));
if (files.length === 0) throw new Error(`No test file matches ${filters.join(' or ')}`);

const suites = [...new Set(files.map((file) => path.posix.dirname(file)))];
// A suite that requires mnemonica by name cannot be a package itself, so it has one in `packages`.
install(suites.flatMap((suite) => [suite, `${suite}/packages`]));
suites.forEach(prepare);
const needsExamples = suites.some((suite) => ON_EXAMPLES.includes(suite));
if (needsExamples) prepareExamples();
exitIfOnlyInstalling();
if (needsExamples) typeCheckExamples();
runTests(files);
