'use strict';

// A Redis and a Postgres of our own, set to make durable about what a journal does: a write
// outlives the process that made it, and nobody waits for the disk.

const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const path = require('node:path');

const LOOPBACK = '127.0.0.1';

async function freePort() {
  const server = net.createServer().listen(0, LOOPBACK);
  await once(server, 'listening');
  const { port } = /** @type {net.AddressInfo} */ (server.address());
  await once(server.close(), 'close');
  return port;
}

/**
 * Resolves, once the server has printed that it is ready, to a function that stops it.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnOptionsWithoutStdio} options
 */
async function start(command, args, options) {
  const child = spawn(command, args, options);
  await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (text) => /ready to accept connections/i.test(text) && resolve(undefined));
    child.on('error', reject).on('exit', () => reject(new Error(`${command} did not start`)));
  });
  return () => child.kill('SIGINT') && once(child, 'exit');
}

/** @param {string} folder */
async function startRedis(folder) {
  const port = await freePort();
  const args = ['--bind', LOOPBACK, '--port', `${port}`, '--save', '', '--appendonly', 'yes'];
  return { port, stop: await start('redis-server', args, { cwd: folder }) };
}

/** @param {string} folder */
async function startPostgres(folder) {
  const port = await freePort();
  const data = path.join(folder, 'postgres');
  fs.mkdirSync(data);
  /** @type {{ cwd: string, uid?: number }} */
  const options = { cwd: folder };
  // Postgres refuses to run as root.
  if (process.getuid?.() === 0) {
    options.uid = Number(execFileSync('id', ['-u', 'postgres']));
    fs.chmodSync(folder, 0o755);
    fs.chownSync(data, options.uid, 0);
  }
  execFileSync(postgresTool('initdb'), ['-D', data, '-U', 'postgres', '-A', 'trust'], options);
  const args = ['-D', data, '-h', LOOPBACK, '-p', `${port}`, '-k', data];
  args.push('-c', 'synchronous_commit=off');
  return { port, stop: await start(postgresTool('postgres'), args, options) };
}

/**
 * Debian keeps these off the path.
 * @param {string} name
 */
function postgresTool(name) {
  const versions = '/usr/lib/postgresql';
  if (!fs.existsSync(versions)) return name;
  return path.join(versions, fs.readdirSync(versions)[0], 'bin', name);
}

module.exports = { startPostgres, startRedis };
