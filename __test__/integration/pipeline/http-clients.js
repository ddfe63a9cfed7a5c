'use strict';

// The errors of fetch, axios and the openai package, from a server on this machine.

const assert = require('node:assert/strict');
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const { json } = require('node:stream/consumers');
const { describe, it } = require('node:test');
const { limit, pipeline } = require('mnemonica/pipeline');
const { root, runNode } = require('../../support/consumer.js');
const { rowsOf, run, summary, withJournal } = require('../../support/pipeline.js');
const { LOOPBACK, requirePackage } = require('./support/programs.js');

const axios = requirePackage('axios');
const { OpenAI } = requirePackage('openai');

const TOKEN = 'made-up-token-5f3a9c';

/** Gives the server's URL. */
async function serve(t, answer) {
  const server = http.createServer(answer).listen(0, LOOPBACK);
  await once(server, 'listening');
  t.after(() => server.close().closeAllConnections());
  return `http://${LOOPBACK}:${server.address().port}`;
}

function send(response, status, body, headers) {
  response.writeHead(status, { 'content-type': 'application/json', ...headers });
  response.end(JSON.stringify(body));
}

const axiosFor = (baseURL) =>
  axios.create({ baseURL, proxy: false, headers: { Authorization: `Bearer ${TOKEN}` } });

/** Each makes a function that posts to the server, and resolves to the answer's body. */
const CLIENTS = {
  fetch: (url) => async (input) => {
    const headers = { Authorization: `Bearer ${TOKEN}` };
    const response = await fetch(url, { method: 'POST', headers, body: JSON.stringify({ input }) });
    if (response.ok) return response.json();
    // fetch makes no error of a status, so the response is thrown.
    throw response;
  },
  axios(url) {
    const client = axiosFor(url);
    return async (input) => (await client.post('/', { input })).data;
  },
  openai(baseURL) {
    const client = new OpenAI({ baseURL, apiKey: TOKEN, maxRetries: 0 });
    return (input) => client.embeddings.create({ model: 'mock', input, encoding_format: 'float' });
  },
};

async function embed(rows, { env }) {
  const { data } = await env.post(rows.map(({ id }) => `text ${id}`));
  return data.map(({ embedding }) => ({ embedding }));
}

describe('a 429 pauses for its Retry-After, and uses no attempt', { concurrency: true }, () => {
  for (const [name, connect] of Object.entries(CLIENTS)) {
    it(name, async (t) => {
      const arrivals = [];
      const url = await serve(t, async (request, response) => {
        const { input } = await json(request);
        if (arrivals.push(performance.now()) === 2)
          return send(response, 429, { error: { message: 'slow down' } }, { 'Retry-After': '1' });
        send(response, 200, {
          data: input.map((text) => ({ embedding: [Number(text.slice(5))] })),
        });
      });
      const api = limit({ pauseIf: (error) => error.status === 429 });
      const steps = pipeline('Chunk').batch('Embedded', embed, {
        size: 2,
        limit: api,
        checkpoint: true,
      });
      const { counts, rows } = await run(
        steps,
        rowsOf(6),
        withJournal(t, { env: { post: connect(url) } }),
      );
      assert.deepEqual([counts, arrivals.length], [summary(6), 4]);
      assert.ok(rows.every(({ id, embedding }) => embedding[0] === id));
      // Without the header it would wait for a tenth of a second. A slow host only waits longer.
      assert.ok(arrivals[2] - arrivals[1] > 900, `${arrivals[2] - arrivals[1]} ms`);
    });
  }
});

for (const name of ['axios', 'openai']) {
  it(`a 403 is saved without the bearer token of ${name}`, async (t) => {
    const url = await serve(t, (request, response) => {
      const status = request.headers.authorization === `Bearer ${TOKEN}` ? 403 : 401;
      send(response, status, { error: { message: 'not for this account' } });
    });
    const options = withJournal(t, { env: { post: CLIENTS[name](url) } });
    const steps = pipeline('Chunk').step('Embedded', (_, { env }) => env.post(['text']));
    assert.deepEqual(await steps.run(rowsOf(1), options), summary(0, 1));
    const command = ['bin/mnemonica.js', 'failures', options.journal, '--key', '0', '--json'];
    const { output } = await runNode(root, command);
    for (const text of [fs.readFileSync(options.journal, 'latin1'), output]) {
      assert.match(text, /403/);
      assert.equal(text.includes(TOKEN), false);
    }
  });
}

it("a row whose axios call the run's signal cancels is taken by the next run", async (t) => {
  const controller = new AbortController();
  const url = await serve(t, (_, response) =>
    controller.signal.aborted ? send(response, 200, { plan: 'pro' }) : controller.abort(),
  );
  const thrown = [];
  const client = axiosFor(url);
  client.interceptors.response.use(
    null,
    (error) => (thrown.push(error.name), Promise.reject(error)),
  );
  const steps = pipeline('Row').step(
    'Fetched',
    async (_, { signal }) => (await client.get('/', { signal })).data,
  );
  const options = withJournal(t);
  const onFailure = t.mock.fn();
  await assert.rejects(steps.run(rowsOf(1), { ...options, signal: controller.signal, onFailure }), {
    name: 'AbortError',
  });
  assert.deepEqual([thrown, onFailure.mock.callCount()], [['CanceledError'], 0]);
  const { counts, rows } = await run(steps, rowsOf(1), options);
  assert.deepEqual([counts, rows[0].plan], [summary(1), 'pro']);
});
