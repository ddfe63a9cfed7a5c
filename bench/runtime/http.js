'use strict';

// The example's pipeline under autocannon. The server is a process of its own, on loopback.

const { fork } = require('node:child_process');
const { once } = require('node:events');
const { createServer } = require('node:http');
const { createHandler } = require('../../examples/http-pipeline/pipeline.js');
const { loadLibrary } = require('./libraries.js');

const LOAD = {
  method: 'POST',
  body: JSON.stringify({ mail: 'ada@example.org', password: 'correct horse' }),
  connections: 20,
};

/**
 * @param {string} library
 * @returns {Promise<{ perSecond: number, p99: number }>}
 */
async function measureHttp(library) {
  // @ts-expect-error autocannon ships no declarations
  const autocannon = require('autocannon');
  const server = fork(__filename, [library]);
  try {
    const [port] = await once(server, 'message');
    const url = `http://127.0.0.1:${port}/`;
    await autocannon({ ...LOAD, url, duration: 2 });
    const { requests, latency, errors, non2xx } = await autocannon({ ...LOAD, url, duration: 8 });
    if (errors + non2xx > 0) throw new Error(`${library}: ${errors + non2xx} requests failed`);
    return { perSecond: requests.average, p99: latency.p99 };
  } finally {
    server.kill();
  }
}

if (require.main === module) {
  const server = createServer(createHandler(loadLibrary(process.argv[2])));
  server.listen(0, '127.0.0.1', () => {
    process.send?.(/** @type {import('node:net').AddressInfo} */ (server.address()).port);
  });
  process.once('disconnect', () => process.exit());
}

module.exports = { measureHttp };
