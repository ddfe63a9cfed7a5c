'use strict';

const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { createFolder } = require('../../../support/consumer.js');

/** The environment of a process whose system calls the C file `name` of this folder replaces. */
function preloading(t, name) {
  const library = path.join(createFolder(t), 'preloaded.so');
  execFileSync('cc', ['-shared', '-fPIC', '-o', library, path.join(__dirname, name), '-ldl']);
  return { ...process.env, LD_PRELOAD: library };
}

module.exports = { preloading };
