'use strict';

const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const net = require('node:net');
const path = require('node:path');
const { it } = require('node:test');
const { root } = require('../../support/consumer.js');

const LOOPBACK = '127.0.0.1';

async function freePort() {
  const server = net.createServer().listen(0, LOOPBACK);
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return String(port);
}

/** A program that runs no longer than the test `t`. */
class Program {
  output = '';

  constructor(t, command, args, env) {
    this.child = spawn(command, args, { cwd: root, env: { ...process.env, ...env } });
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

it('a job outlives a killed worker and a failed step', { timeout: 120_000 }, async (t) => {
  const port = await freePort();
  const redis = new Program(t, 'redis-server', ['--bind', LOOPBACK, '--port', port, '--save', '']);
  await redis.prints('Ready to accept connections');
  const start = (script, env) =>
    new Program(t, process.execPath, [path.join('examples', 'bullmq', script), port], env);

  const main = start('main.js');
  const doomed = start('worker.js', { CARRIER_MS: '600000' });
  await doomed.prints('shipping a teapot, attempt 1');
  assert.deepEqual(await doomed.kill('SIGKILL'), [null, 'SIGKILL']);

  const successor = start('worker.js');
  await successor.prints('shipping a teapot, attempt 2\n');
  await successor.prints('shipping a teapot, attempt 3, after: the carrier is busy');
  assert.deepEqual(await main.ended, [0, null], main.output);
  assert.deepEqual(await successor.kill('SIGTERM'), [0, null], successor.output);

  const linesOf = (title) => main.output.match(new RegExp(`(?<=^${title}: ).*`, 'gm'));
  const [order, paid] = linesOf('sent');
  assert.match(order, /Z Order item=teapot card=4242-4242 status=new$/);
  assert.match(paid, /Z Order\.Paid cents=2500 status=paid$/);
  const returned = linesOf('returned');
  assert.deepEqual(returned.slice(0, -1), [order.replace(' card=4242-4242', ''), paid]);
  assert.match(returned.at(-1), /Z Order\.Paid\.Shipped parcel=P-2 status=shipped$/);
});
