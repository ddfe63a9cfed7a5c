'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { createConsumer, root, runNode } = require('./consumer.js');
const { linkPackage } = require('./links.js');

const COMMAND = path.join(root, 'bin', 'tactica.js');

/** A consumer with an empty tsconfig.json, unless `files` has its own. */
function createProject(t, files) {
  return createConsumer(t, { 'tsconfig.json': '{}', ...files });
}

/** Links packages of this checkout into a project: `{ typescript: 'typescript-6' }`. */
function install(folder, packages) {
  for (const [name, installed] of Object.entries(packages)) {
    linkPackage(path.join(root, 'node_modules', installed), folder, name);
  }
}

/** The options of a test in which tactica asks `compiler`. */
function whenAskable(compiler) {
  if (compiler !== 'typescript-7') return {};
  if (!process.features.require_module) return { skip: 'this Node cannot require an ES module' };
  const isWine = process.platform === 'win32' && 'WINEPREFIX' in process.env;
  return { skip: isWine && "under wine TypeScript 7's API never answers, whoever asks" };
}

/** A source file that defines one root type. */
function defining(name) {
  return `import { define } from 'mnemonica';\nexport const ${name} = define('${name}', function () {});\n`;
}

function tactica(folder, ...args) {
  return runNode(folder, [COMMAND, ...args]);
}

function read(folder, file) {
  return fs.readFileSync(path.join(folder, file), 'utf8');
}

/** The paths of the default collection in a project's generated registry, sorted. */
function registeredPaths(folder, file = '.tactica/registry.ts') {
  return [...read(folder, file).matchAll(/^ {4}'(.*?)': \$Constructors/gm)]
    .map((found) => found[1])
    .sort();
}

/** Runs the command, which must succeed, and gives the paths that it found and what it reported. */
async function generate(folder, ...args) {
  const { status, stdout, output } = await tactica(folder, ...args);
  assert.equal(status, 0, output);
  const diagnostics = output.slice(stdout.length).replaceAll('\\', '/').split('\n').filter(Boolean);
  return { paths: registeredPaths(folder), diagnostics };
}

/** Waits for something that another process does. The deadline only ends a test that hangs. */
async function eventually(check) {
  for (const deadline = Date.now() + 60_000; ;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await new Promise((resolve) => setTimeout(resolve, 25));
    }
  }
}

module.exports = {
  COMMAND,
  createProject,
  defining,
  eventually,
  generate,
  install,
  read,
  registeredPaths,
  tactica,
  whenAskable,
};
