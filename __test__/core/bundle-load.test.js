'use strict';

// What a bundle says when its WebAssembly core does not start.

const assert = require('node:assert/strict');
const { it } = require('node:test');
const { root, runNode } = require('../support/consumer.js');

async function messageFor(userAgent, thrown) {
  const script = `
    delete process.env.MNEMONICA_CORE;
    Object.defineProperty(globalThis, 'navigator', { value: { userAgent: '${userAgent}' } });
    try {
      require('./lib/native/choice.js').loadInBundle(() => { throw ${thrown}; });
    } catch (error) {
      console.log(error.message);
    }`;
  return (await runNode(root, ['--eval', script])).output;
}

const FORBIDDEN = "new WebAssembly.CompileError('disallowed')";

it('in a browser, a forbidden compilation points to the content security policy', async () => {
  assert.match(await messageFor('Mozilla/5.0', FORBIDDEN), /'wasm-unsafe-eval'.*disallowed/);
});

it('in a Cloudflare Worker, it points to the import and the compatibility date', async () => {
  const message = await messageFor('Cloudflare-Workers', FORBIDDEN);
  assert.match(message, /at the top of a module.*2025-06-01.*disallowed/);
  assert.doesNotMatch(message, /policy/);
});

it('any other cause is reported without a guess', async () => {
  assert.equal(
    await messageFor('Mozilla/5.0', "new RangeError('out of memory')"),
    'mnemonica cannot start its WebAssembly core. The cause: RangeError: out of memory\n',
  );
});
