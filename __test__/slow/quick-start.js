'use strict';

// Run by `npm run test:runtimes`, which installs the runtimes.

const { test } = require('node:test');
const { QUICK_START_RUNTIMES } = require('../../scripts/runtimes/runtimes.js');
const { createConsumer } = require('../support/consumer.js');
const { checkExample, quickStart } = require('../support/examples.js');

for (const [name, command] of Object.entries(QUICK_START_RUNTIMES)) {
  for (const core of ['native', 'wasm']) {
    test(`the Quick Start runs on ${name}, on the ${core} core`, (t) => {
      const folder = createConsumer(t, {
        'package.json': '{ "dependencies": { "mnemonica": "*" } }',
      });
      return checkExample(quickStart(), folder, ['env', `MNEMONICA_CORE=${core}`, ...command]);
    });
  }
}
