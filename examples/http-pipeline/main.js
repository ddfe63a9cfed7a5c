'use strict';

// Serves the pipeline on loopback, sends it a good and two bad requests, and shows what happened.

const { once } = require('node:events');
const http = require('node:http');
const { inspect } = require('node:util');
const mnemonica = require('mnemonica');
const { createHandler } = require('./pipeline.js');

const REQUESTS = [
  JSON.stringify({ mail: 'Ada@Example.org', password: 'correct horse' }),
  JSON.stringify({ mail: 'grace@example.org', password: 'short' }),
  '{"mail": ',
];

/** @param {object | undefined} instance */
function printSteps(instance) {
  const steps = [];
  for (let step = instance; step && mnemonica.getProps(step); step = mnemonica.utils.parent(step)) {
    steps.unshift(step);
  }
  for (const step of steps) {
    console.log(`  ${step.constructor.name.padEnd(14)} added ${inspect({ ...step })}`);
  }
}

/** @param {Error & { originalError: Error }} error */
function printFailure(error) {
  // The error is an instance of the step that failed, so it knows the steps that went before.
  printSteps(mnemonica.utils.parent(error));
  const cause = error.originalError.constructor.name;
  console.log(`  ${error.constructor.name.padEnd(14)} threw ${cause}: ${error.message}`);
}

async function main() {
  const handler = createHandler(mnemonica, { onReply: printSteps, onFailure: printFailure });
  const server = http.createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());

  for (const body of REQUESTS) {
    console.log(`POST ${body}`);
    const response = await fetch(`http://127.0.0.1:${port}/`, { method: 'POST', body });
    console.log(`${response.status} ${await response.text()}\n`);
  }
  server.close();
  server.closeAllConnections();
}

main();
