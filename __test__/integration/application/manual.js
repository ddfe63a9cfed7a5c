'use strict';

// The Fastify route in docs/pipelines.md, which the suite of examples cannot run for lack of Fastify.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { it } = require('node:test');
const { pathToFileURL } = require('node:url');
const { compile, createConsumer, root } = require('../../support/consumer.js');
const { blocksIn, stripTypes } = require('../../support/examples.js');

const page = fs.readFileSync(path.join(root, 'docs/pipelines.md'), 'utf8');
const { code } = blocksIn(page).find((block) => block.code.includes("from 'fastify'"));

it("the manual's Fastify route compiles, and replies as the page says", async (t) => {
  const folder = createConsumer(t, { 'server.mts': code, 'server.mjs': stripTypes(code) });
  const fastify = path.dirname(require.resolve('fastify'));
  fs.symlinkSync(fastify, path.join(folder, 'node_modules/fastify'), 'junction');
  const options = { noEmit: true, skipLibCheck: true, types: ['node'] };
  assert.equal(await compile('typescript-7', folder, options), '');

  const { buildServer } = await import(pathToFileURL(path.join(folder, 'server.mjs')));
  const server = buildServer({
    async createUser(mail) {
      if (mail === 'down@example.com') throw new Error('db down');
      return 7;
    },
  });
  const post = async (mail) => {
    const body = { mail, password: 'tulip', statusCode: 418 };
    const reply = await server.inject({ method: 'POST', url: '/signups', body });
    return [reply.statusCode, reply.json().message ?? reply.json()];
  };
  assert.deepEqual(await post('Ada@example.com'), [201, { id: 7, mail: 'ada@example.com' }]);
  assert.deepEqual(await post('ada'), [400, 'not a mail address']);
  assert.deepEqual(await post('down@example.com'), [500, 'db down']);
  const list = await server.inject({ method: 'POST', url: '/signups', body: [] });
  assert.equal(list.statusCode, 400);
});
