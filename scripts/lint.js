'use strict';

const path = require('node:path');
const { ensureInstalled } = require('./lib/install.js');
const { root, run, runTool } = require('./lib/run.js');

ensureInstalled(root);
ensureInstalled(path.join(root, 'scripts', 'wasm'));
run('cargo', ['fmt', '--all', '--check']);
run('cargo', ['clippy', '--workspace', '--all-targets', '--', '--deny', 'warnings']);
runTool('prettier/bin/prettier.cjs', ['--check', '.']);
runTool('oxlint/bin/oxlint', ['--deny-warnings']);
for (const project of ['.', 'types', 'scripts/wasm']) {
  runTool('typescript/bin/tsc', ['--project', project]);
}
