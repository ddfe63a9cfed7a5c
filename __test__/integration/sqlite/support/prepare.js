'use strict';

// Compiles better-sqlite3 for this Node, if need be. That takes a C++ compiler, make and Python, and
// downloads nothing.

const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const Database = require('better-sqlite3');

try {
  new Database(':memory:').close();
} catch {
  const nodeFolder = path.resolve(fs.realpathSync(process.execPath), '../..');
  // Unoptimized and without debugging data, it builds several times faster.
  const flags = '-O0 -g0';
  execFileSync('npm', ['run', 'build-release', '--', `--nodedir=${nodeFolder}`], {
    cwd: path.dirname(require.resolve('better-sqlite3/package.json')),
    env: { ...process.env, CFLAGS: flags, CXXFLAGS: flags, JOBS: 'max' },
    stdio: 'pipe',
  });
}
