'use strict';

// Usage: node scripts/runtimes/main.js [PART_OF_A_PATH...]
// `__test__` as the part runs the whole suite. Every runtime is tried, so that one run shows all the failures.

const { spawnSync } = require('node:child_process');
const path = require('node:path');
const { ensureInstalled, exitIfOnlyInstalling } = require('../lib/install.js');
const { root } = require('../lib/run.js');
const { OTHER_NODE_SUITES } = require('../lib/suites.js');
const { QUICK_START_RUNTIMES, SUITE_RUNTIMES } = require('./runtimes.js');

/**
 * @param {string} title
 * @param {string} node
 * @param {string[]} args
 */
function attempt(title, node, args) {
  console.log(`\n== ${title}`);
  const env = {
    ...process.env,
    // A tool that a test starts through its `#!` line must get the same Node.
    PATH: path.dirname(node) + path.delimiter + process.env.PATH,
    DENO_NO_UPDATE_CHECK: '1',
    DO_NOT_TRACK: '1',
  };
  const { status, error } = spawnSync(node, args, { cwd: root, env, stdio: 'inherit' });
  if (error) console.error(`Cannot run ${node}: ${error.message}`);
  return { title, passed: status === 0 };
}

if (process.platform !== 'linux' || process.arch !== 'x64') {
  console.error('The runtimes that this command installs are built for Linux on x64.');
  process.exit(1);
}
// The packages of Node all claim `.bin/node`.
ensureInstalled(__dirname, ['--no-bin-links']);
exitIfOnlyInstalling();

// `npm test` covers this version of Node.
const thisNode = `Node ${parseInt(process.versions.node)}`;
const otherNodes = Object.entries(SUITE_RUNTIMES).filter(([name]) => name !== thisNode);
const filters = process.argv.length > 2 ? process.argv.slice(2) : OTHER_NODE_SUITES;
// No version of Node bears on the declarations.
const suite = ['scripts/test.js', '--skip=/types/', '--skip=/types.', ...filters];

const outcomes = [
  ...otherNodes.map(([name, node]) => attempt(`The suite on ${name}`, node, suite)),
  attempt(`The Quick Start on ${Object.keys(QUICK_START_RUNTIMES).join(', ')}`, process.execPath, [
    '--test',
    '--test-reporter=spec',
    '__test__/slow/quick-start.js',
  ]),
];

console.log();
for (const { title, passed } of outcomes) console.log(`${passed ? 'passed' : 'FAILED'}  ${title}`);
if (!outcomes.every(({ passed }) => passed)) process.exitCode = 1;
