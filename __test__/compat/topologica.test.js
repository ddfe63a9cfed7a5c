'use strict';

// The integration run tries the real package. Here a stand-in reads a name from its place.

const assert = require('node:assert/strict');
const { it } = require('node:test');
const { createConsumer, runNode } = require('../support/consumer.js');

it('a type has no name for topologica alone, and a read takes no stack until that is loaded', async (t) => {
  const folder = createConsumer(t, {
    'node_modules/@mnemonica/topologica/index.js': 'exports.nameOf = (Type) => Type.name;',
    'main.js': `const { captureStackTrace } = Error;
      let stacks = 0;
      Error.captureStackTrace = (...args) => (stacks++, captureStackTrace(...args));
      const Order = require('mnemonica').define('Order');
      stacks = 0;
      const before = [Order.name, stacks];
      const { nameOf } = require('@mnemonica/topologica');
      console.log(JSON.stringify([...before, nameOf(Order), Order.name, stacks]));`,
  });
  assert.equal((await runNode(folder, ['main.js'])).output, '["Order",0,"","Order",2]\n');
});
