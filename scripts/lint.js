'use strict';

const { ensureInstalled } = require('./lib/install.js');
const { root, run, runTool } = require('./lib/run.js');

ensureInstalled(root);
run('cargo', ['fmt', '--all', '--check']);
run('cargo', ['clippy', '--workspace', '--all-targets', '--', '--deny', 'warnings']);
runTool('prettier/bin/prettier.cjs', ['--check', '.']);
runTool('oxlint/bin/oxlint', ['--deny-warnings']);
runTool('typescript/bin/tsc', ['--project', '.']);
runTool('typescript/bin/tsc', ['--project', 'types']);
