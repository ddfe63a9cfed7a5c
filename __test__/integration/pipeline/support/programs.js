'use strict';

const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { createRequire } = require('node:module');
const net = require('node:net');
const path = require('node:path');
const { createFolder, root } = require('../../../support/consumer.js');

const LOOPBACK = '127.0.0.1';

const exampleFolder = (name) => path.join(root, 'examples', name);

/** A `require` for the packages of an example. */
const packagesOf = (name) => createRequire(path.join(exampleFolder(name), 'package.json'));

/** A `require` for the packages of this suite. */
const requirePackage = createRequire(path.join(__dirname, '../packages/package.json'));

/** A program that runs no longer than the test `t`. */
class Program {
  output = '';

  constructor(t, command, args, cwd) {
    this.child = spawn(command, args, { cwd });
    this.ended = once(this.child, 'close');
    for (const stream of [this.child.stdout, this.child.stderr])
      stream.setEncoding('utf8').on('data', (text) => (this.output += text));
    t.after(() => this.kill('SIGKILL'));
  }

  async prints(text) {
    const failed = this.ended.then(() => assert.ok(this.output.includes(text), this.output));
    while (!this.output.includes(text))
      await Promise.race([once(this.child.stdout, 'data'), failed]);
  }

  kill(signal) {
    this.child.kill(signal);
    return this.ended;
  }
}

/** Gives a `connection` to a new Redis server. */
async function startRedis(t) {
  const server = net.createServer().listen(0, LOOPBACK);
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  const args = ['--bind', LOOPBACK, '--port', String(port), '--save', ''];
  await new Program(t, 'redis-server', args, createFolder(t)).prints('Ready to accept');
  return { host: LOOPBACK, port };
}

module.exports = { LOOPBACK, Program, exampleFolder, packagesOf, requirePackage, startRedis };
