'use strict';

// A stand-in for a paid embedding API, on a free port of this machine. It takes a JSON array of
// texts, and answers with a vector for each.

const { createHash } = require('node:crypto');
const { once } = require('node:events');
const http = require('node:http');
const { json } = require('node:stream/consumers');
const { setTimeout: sleep } = require('node:timers/promises');

const LATENCY_MS = 20;

/** @param {string} text */
const vectorOf = (text) => [...createHash('sha256').update(text).digest().subarray(0, 8)];

/** @param {{ rate: number, mostInputs: number }} allowed calls in any second, and texts in a call */
async function startApi({ rate, mostInputs }) {
  /** @type {number[]} */
  let arrivals = [];
  /** @type {{ kind: 'busy' | 'down', milliseconds: number, until?: number } | undefined} */
  let trouble;
  const api = {
    url: '',
    /** @type {{ at: number, texts: string[] }[]} */
    paid: [],
    refused: { overRate: 0, busy: 0, down: 0 },
    /**
     * From its next call on, it answers 429 whatever the rate if it is `busy`, and 503 if `down`.
     * @type {(kind: 'busy' | 'down', milliseconds: number) => void}
     */
    suffer: (kind, milliseconds) => void (trouble = { kind, milliseconds }),
    /** Called when a call has been charged for, and before it is answered. */
    onPaid() {},
    close: () => once(server.close(), 'close'),
  };

  /** @type {(texts: string[], at: number) => [status: number, headers?: {}] | undefined} */
  function refusalOf(texts, at) {
    if (texts.length > mostInputs) return [413];
    arrivals = arrivals.filter((earlier) => at - earlier < 1000);
    if (trouble && at >= (trouble.until ??= at + trouble.milliseconds)) trouble = undefined;
    const reason = trouble?.kind ?? (arrivals.length >= rate && 'overRate');
    if (!reason) return void arrivals.push(at);
    api.refused[reason]++;
    return reason === 'down' ? [503] : [429, { 'retry-after': '1' }];
  }

  const server = http.createServer(async (request, response) => {
    const texts = /** @type {string[] | undefined} */ (await json(request).catch(() => {}));
    const at = performance.now();
    if (!Array.isArray(texts)) return void response.writeHead(400).end();
    const refusal = refusalOf(texts, at);
    if (refusal) return void response.writeHead(refusal[0], refusal[1]).end();
    api.paid.push({ at, texts });
    api.onPaid();
    await sleep(LATENCY_MS);
    response.end(JSON.stringify(texts.map(vectorOf)));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  api.url = `http://127.0.0.1:${port}/`;
  return api;
}

module.exports = { startApi, vectorOf };
