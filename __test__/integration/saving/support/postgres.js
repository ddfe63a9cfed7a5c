'use strict';

// A Postgres of the test's own, on a free port and in a temporary folder.

const { execFileSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const os = require('node:os');
const path = require('node:path');

const LOOPBACK = '127.0.0.1';
/** Debian keeps the server's programs off the path. */
const VERSIONS = '/usr/lib/postgresql';

async function freePort() {
  const server = net.createServer().listen(0, LOOPBACK);
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

function programOf(name) {
  const versions = fs.existsSync(VERSIONS) ? fs.readdirSync(VERSIONS) : [];
  const files = versions.map((version) => path.join(VERSIONS, version, 'bin', name));
  return files.find((file) => fs.existsSync(file)) ?? name;
}

/** Postgres refuses to run as root. */
function owner() {
  const idOf = (flag) => Number(execFileSync('id', [flag, 'postgres'], { encoding: 'utf8' }));
  return process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : undefined;
}

/** Gives what a client needs to connect, and a function that stops the server. */
async function startPostgres() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'mnemonica-postgres-'));
  const user = owner();
  if (user) fs.chownSync(folder, user.uid, user.gid);
  const run = (name, ...args) =>
    execFileSync(programOf(name), ['--pgdata=data', ...args], { cwd: folder, ...user });
  const port = await freePort();
  run('initdb', '--username=test', '--auth=trust', '--encoding=UTF8', '--no-locale', '--no-sync');
  const options = `-h ${LOOPBACK} -p ${port} -k '' -F`;
  run('pg_ctl', 'start', '--wait', '--log=log', `--options=${options}`);
  return {
    connection: { host: LOOPBACK, port, user: 'test', database: 'postgres' },
    stop() {
      run('pg_ctl', 'stop', '--mode=immediate');
      fs.rmSync(folder, { recursive: true });
    },
  };
}

module.exports = { LOOPBACK, startPostgres };
