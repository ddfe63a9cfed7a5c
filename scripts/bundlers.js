'use strict';

// Usage: npm run test:bundlers [-- server | browser | failures-page | next]

const path = require('node:path');
const { ensureInstalled, exitIfOnlyInstalling } = require('./lib/install.js');
const { runTests } = require('./lib/node-test.js');
const { root } = require('./lib/run.js');

const FOLDER = path.join(root, '__test__', 'bundlers');
const chosen =
  process.argv.length > 2 ? process.argv.slice(2) : ['server', 'browser', 'failures-page', 'next'];

ensureInstalled(FOLDER);
exitIfOnlyInstalling();
runTests(chosen.map((name) => path.join(FOLDER, `${name}.js`)));
