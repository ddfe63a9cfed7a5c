'use strict';

// The errors of the real axios, from a server that quotes the credentials which it refuses.

const assert = require('node:assert/strict');
const { once } = require('node:events');
const http = require('node:http');
const { after, before, describe, it } = require('node:test');
const axios = require('axios');
const { packError, unpackError } = require('../../../lib/values/index.js');
const { LOOPBACK } = require('./support/postgres.js');
const { createPipeline, utils } = require('./support/rows.js');

const SECRET = 'tulip-4f9a/7c+21';
const base64 = (text) => Buffer.from(text).toString('base64');
const LEAKS = ['tulip', 'orchid', base64(`ada:${SECRET}`), base64(`${SECRET}:`)];

let server, host;

before(async () => {
  server = http.createServer(({ url, headers, socket }, response) => {
    if (url === '/reset') return socket.destroy();
    if (url === '/loop') return response.writeHead(302, { location: '/loop' }).end();
    if (url === '/slow') return undefined;
    const { authorization, cookie, 'x-api-key': key } = headers;
    const given = (authorization ?? cookie ?? key).split(/^\w+[ =]/).at(-1);
    response.writeHead(403, { 'retry-after': '5', 'set-cookie': 'session=orchid-77; Path=/' });
    return response.end(`${given} is not allowed`);
  });
  await once(server.listen(0, LOOPBACK), 'listening');
  host = `${LOOPBACK}:${server.address().port}`;
});

after(() => {
  server?.close();
  server?.closeAllConnections();
});

const CLIENTS = {
  'a bearer token': () => ({ headers: { Authorization: `Bearer ${SECRET}` } }),
  'an API key': () => ({ headers: { 'X-API-Key': SECRET } }),
  'a cookie': () => ({ headers: { cookie: `session=${encodeURIComponent(SECRET)}` } }),
  auth: () => ({ auth: { username: 'ada', password: SECRET } }),
  'a key as the user of auth': () => ({ auth: { username: SECRET, password: '' } }),
  'a password in its URL': () => ({ baseURL: `http://ada:${encodeURIComponent(SECRET)}@${host}` }),
};

const CALLS = {
  'a 403': (api) => api.get('/'),
  'a 403 as bytes': (api) => api.get('/', { responseType: 'arraybuffer' }),
  'a 403 as a stream': (api) => api.get('/', { responseType: 'stream' }),
  'a reset': (api) => api.get('/reset'),
  'a timeout': (api) => api.get('/slow', { timeout: 10 }),
  'too many redirects': (api) => api.get('/loop', { maxRedirects: 1 }),
};

const { types, fail } = createPipeline({ flat: true });

for (const [client, configOf] of Object.entries(CLIENTS)) {
  describe(`axios with ${client}`, () => {
    for (const [outcome, call] of Object.entries(CALLS)) {
      it(`leaves it out of the saved error of ${outcome}`, async () => {
        const api = axios.create({ baseURL: `http://${host}`, proxy: false, ...configOf() });
        const failure = await fail({ id: 1 }, () => call(api));
        const thrown = failure.originalError;
        assert.match(JSON.stringify(thrown.config), /tulip/);
        const [snapshot, logged] = [utils.snapshot(failure), packError(thrown)];
        for (const leak of LEAKS)
          assert.ok(!JSON.stringify([snapshot, logged]).includes(leak), leak);

        for (const again of [utils.restore(snapshot, types).originalError, unpackError(logged)]) {
          assert.deepEqual([again.message, again.code], [thrown.message, thrown.code]);
          if (outcome !== 'a 403') continue;
          assert.equal(again.response.data, '[omitted] is not allowed');
          assert.equal(again.response.headers['retry-after'], '5');
        }
      });
    }
  });
}
