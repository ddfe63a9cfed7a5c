'use strict';

// Compiles what this suite needs. It takes a C++ compiler, make and Python, and downloads nothing.

const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { createFolder } = require('../../../support/consumer.js');

/** Gives better-sqlite3's class, after compiling it for this Node if need be. */
function betterSqlite3() {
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
  return Database;
}

/** The environment of a process whose system calls the C file `name` of this folder replaces. */
function preloading(t, name) {
  const library = path.join(createFolder(t), 'preloaded.so');
  execFileSync('cc', ['-shared', '-fPIC', '-o', library, path.join(__dirname, name), '-ldl']);
  return { ...process.env, LD_PRELOAD: library };
}

module.exports = { betterSqlite3, preloading };
