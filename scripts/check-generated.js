'use strict';

// Run after a build: fails if a generated file differs from the last commit.

const { execFileSync } = require('node:child_process');
const { isGenerated } = require('./lib/generated.js');
const { root } = require('./lib/run.js');

/** @param {string[]} args */
function listFiles(...args) {
  return execFileSync('git', [...args, '-z'], { cwd: root, encoding: 'utf8' })
    .split('\0')
    .filter(Boolean);
}

const stale = [
  ...listFiles('diff', 'HEAD', '--name-only', '--diff-filter=d'),
  ...listFiles('ls-files', '--others', '--exclude-standard'),
].filter(isGenerated);

if (stale.length > 0) {
  console.error(`The build changed these generated files, so commit them: ${stale.join(', ')}`);
  process.exitCode = 1;
}
