'use strict';

const path = require('node:path');

/** @param {string} file */
const installed = (file) => path.join(__dirname, 'node_modules', file);

/** @param {number} major */
const node = (major) => installed(`node-${major}/bin/node`);

/** The executables that run the suite, by name. */
const SUITE_RUNTIMES = Object.fromEntries(
  [18, 20, 22, 24].map((major) => [`Node ${major}`, node(major)]),
);

/** The commands that run the Quick Start on both cores, by name. */
const QUICK_START_RUNTIMES = {
  'Node 18': [node(18)],
  'Node 26': [node(26)],
  Bun: [installed('bun/bin/bun'), '--no-install'],
  Deno: [
    installed('deno/deno'),
    'run',
    '--allow-read',
    '--allow-env',
    '--allow-ffi',
    '--node-modules-dir=manual',
  ],
};

module.exports = { QUICK_START_RUNTIMES, SUITE_RUNTIMES };
