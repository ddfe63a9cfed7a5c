'use strict';

// The real errors of HTTP clients, of Postgres and of zod, and the causes that they are counted as.

const assert = require('node:assert/strict');
const { once } = require('node:events');
const http = require('node:http');
const { after, before, it } = require('node:test');
const axios = require('axios');
const { drizzle } = require('drizzle-orm/node-postgres');
const { integer, pgTable, text } = require('drizzle-orm/pg-core');
const { OpenAI } = require('openai');
const { Client } = require('pg');
const { z } = require('zod');
const { times, wordOf } = require('../../support/failures.js');
const support = require('../../support/report.js');
const { LOOPBACK, startPostgres } = require('../saving/support/postgres.js');

const { causesIn, journalAfter, pipeline, reportAfter, reportOn } = support;

/** Answers with the status that the path starts with, or resets the connection. */
const server = http.createServer((request, response) => {
  const [, status] = request.url.split('/');
  if (status === 'reset') return request.socket.resetAndDestroy();
  response.writeHead(Number(status), { 'content-type': 'application/json' });
  const error = { message: `Request req_${Math.random().toString(36).slice(2)}0 was not served` };
  response.end(JSON.stringify({ error }));
});
const urlOf = (path, port = server.address().port) => `http://${LOOPBACK}:${port}/${path}`;

let postgres, client;
before(async () => {
  await once(server.listen(0, LOOPBACK), 'listening');
  postgres = await startPostgres();
  client = new Client(postgres.connection);
  await client.connect();
});
after(async () => {
  server.closeAllConnections();
  server.close();
  await client?.end();
  await postgres?.stop();
});

const CLIENTS = {
  async fetch({ id, answer }) {
    const response = await fetch(urlOf(`${answer}/${id}`));
    await response.arrayBuffer();
    throw new Error(`HTTP ${response.status} for customer ${id}`);
  },
  axios: ({ id, answer }) => axios.get(urlOf(`${answer}/${id}`), { proxy: false }),
  openai({ id, answer }) {
    const openai = new OpenAI({ baseURL: urlOf(answer), apiKey: 'none', maxRetries: 0 });
    return openai.embeddings.create({ model: 'model', input: `text ${id}` });
  },
};

for (const [name, call] of Object.entries(CLIENTS)) {
  it(`with ${name}, a few answers of 404 and then many of 503 are two causes`, async (t) => {
    const rows = times(200, (id) => ({ answer: id < 30 ? 404 : 503 }));
    const { groups } = await reportAfter(t, call, rows, { concurrency: 8 });
    assert.deepEqual(
      groups.map(({ status, count }) => [status, count]),
      [
        [503, 170],
        [404, 30],
      ],
    );
    for (const { status, message, samples } of groups) {
      assert.ok(message.includes(status), message);
      assert.ok(samples.every(({ error }) => error.status === status));
    }
  });
}

it('a refused and a reset connection are two causes, though both read "fetch failed"', async (t) => {
  const closed = http.createServer().listen(0, LOOPBACK);
  await once(closed, 'listening');
  const refusing = urlOf('', closed.address().port);
  await once(closed.close(), 'close');
  const load = ({ id }) => fetch(id < 3 ? urlOf('reset') : refusing);
  const { groups } = await reportAfter(
    t,
    load,
    times(10, () => ({})),
  );
  assert.deepEqual(
    groups.map(({ count, message, code }) => [count, message, code]),
    [
      [7, 'fetch failed', 'ECONNREFUSED'],
      [3, 'fetch failed', 'ECONNRESET'],
    ],
  );
  assert.match(groups[0].cause.message, /^connect ECONNREFUSED /);

  const openai = new OpenAI({ baseURL: refusing, apiKey: 'none', maxRetries: 0 });
  const [{ code, samples }] = (await reportAfter(t, () => openai.models.list(), [{}])).groups;
  assert.equal(code, 'ECONNREFUSED');
  assert.deepEqual(
    [samples[0].error, ...samples[0].error.causes].map(({ message }) => message.slice(0, 12)),
    ['Connection e', 'fetch failed', 'connect ECON'],
  );
});

const people = pgTable('people', { name: text(), line1: text(), line2: text(), age: integer() });
const INSERTS = {
  pg: ({ name, line1, line2, age }) =>
    client.query('INSERT INTO people VALUES ($1, $2, $3, $4)', [name, line1, line2, age]),
  Drizzle: async (row) => void (await drizzle(client).insert(people).values(row)),
};

for (const [name, insert] of Object.entries(INSERTS)) {
  it(`with ${name}, each thing that Postgres refuses is one cause`, async (t) => {
    await client.query(`DROP TABLE IF EXISTS people; CREATE TABLE people
      (name text UNIQUE, line1 text NOT NULL, line2 text NOT NULL, age int)`);
    const person = (n, more) => ({
      name: `Ada ${wordOf(n)}`,
      line1: 'a',
      line2: 'b',
      age: 1,
      ...more,
    });
    const rows = [
      ...times(40, (n) => person(n)),
      ...times(40, (n) => person(n)),
      ...times(33, (n) => person(100 + n, { age: `about ${wordOf(n)}` })),
      ...times(3, (n) => person(200 + n, { line1: null })),
      ...times(2, (n) => person(300 + n, { line2: null })),
    ];
    const report = await reportAfter(t, async (row) => void (await insert(row)), rows);
    const cause = name === 'pg' ? '' : '← ';
    assert.deepEqual(causesIn(report), [
      `40 ${cause}duplicate key value violates unique constraint "people_name_key"`,
      `33 ${cause}invalid input syntax for type integer: "<age>"`,
      `3 ${cause}null value in column "line1" of relation "people" violates not-null constraint`,
      `2 ${cause}null value in column "line2" of relation "people" violates not-null constraint`,
    ]);
    assert.deepEqual(
      report.groups.map(({ code }) => code),
      ['23505', '22P02', '23502', '23502'],
    );
  });
}

it("Drizzle's batches of any size are one cause, though each has a query of its own", async (t) => {
  await client.query('DROP TABLE IF EXISTS people');
  const stored = pipeline('Person').batch('Stored', INSERTS.Drizzle, { size: 7 });
  const rows = times(24, (id) => ({ id, name: wordOf(id) }));
  const report = reportOn(await journalAfter(t, stored, rows));
  assert.deepEqual(causesIn(report), ['24 ← relation "people" does not exist']);
  assert.match(report.groups[0].message, /^Failed query: insert into "people" .*…$/s);
});

it("zod's complaints are causes by field, whatever the row has", async (t) => {
  const order = z.object({
    currency: z.enum(['EUR', 'USD']),
    lines: z.array(z.object({ price: z.number().positive() })),
    note: z.string().refine((note) => note === '', { error: ({ input }) => `"${input}" is rude` }),
  });
  const sound = (n) => ({ base: ['EUR', 'USD'][n % 2], currency: 'EUR', lines: [], note: '' });
  const rows = [
    ...times(9, (n) => ({ ...sound(n), currency: wordOf(n) })),
    ...times(8, (n) => ({
      ...sound(n),
      lines: [...times(n, () => ({ price: 1 })), { price: -n }],
    })),
    ...times(7, (n) => ({ ...sound(n), note: `you ${wordOf(n)}` })),
  ];
  assert.deepEqual(causesIn(await reportAfter(t, (row) => order.parse(row), rows)), [
    '9 currency: Invalid option: expected one of "EUR"|"USD"',
    '8 lines.<n>.price: Too small: expected number to be >0',
    '7 note: "<note>" is rude',
  ]);
});
