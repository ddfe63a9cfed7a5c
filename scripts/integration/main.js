'use strict';

// Usage: npm run test:integration
// Tries lineages on Graphviz, Mermaid, Piscina, and BullMQ with Redis.

const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { ensureInstalled } = require('../lib/install.js');
const { root, run, runTool } = require('../lib/run.js');

const TESTS = '__test__/lineage/integration';
/** Each program that the tests start, with the Debian package that has it. */
const PROGRAMS = { dot: 'graphviz', 'redis-server': 'redis-server' };

const missing = Object.entries(PROGRAMS).filter(([program]) => spawnSync(program, ['-h']).error);
if (missing.length > 0) {
  console.error(`Install ${missing.map(([, name]) => name).join(' and ')} first.`);
  process.exit(1);
}

for (const folder of ['scripts/integration', 'examples/piscina', 'examples/bullmq'])
  ensureInstalled(path.join(root, folder));

// The lint leaves these examples out, because their packages are installed only here.
runTool('typescript/bin/tsc', ['--project', __dirname]);
const files = fs.readdirSync(path.join(root, TESTS)).map((file) => path.join(TESTS, file));
run(process.execPath, ['--test', '--test-reporter=spec', ...files]);
