'use strict';

// The HTTP frameworks on loopback, each with its default error handling. A server passes the body
// and the request of every POST to `act`, and what it would log to `log`.

const { once } = require('node:events');
const { format } = require('node:util');
require('reflect-metadata');
const Hapi = require('@hapi/hapi');
const nest = require('@nestjs/common');
const { NestFactory } = require('@nestjs/core');
const express = require('express');
const fastify = require('fastify');
const Koa = require('koa');

const HOST = '127.0.0.1';

async function listen(app) {
  const server = app.listen(0, HOST);
  await once(server, 'listening');
  return { server, close: () => server.close() };
}

async function startFastify(act, log, schema) {
  const app = fastify({
    genReqId: () => 'id',
    onProtoPoisoning: 'ignore',
    onConstructorPoisoning: 'ignore',
    logger: {
      timestamp: false,
      serializers: { req: (request) => request.url },
      stream: { write: (line) => line.includes('responseTime') || log(line) },
    },
  });
  app.post('/', { schema }, async (request) => act(request.body, request));
  await app.listen({ host: HOST, port: 0 });
  return { server: app.server, close: () => app.close() };
}

/** What a route may declare of its failures. Fastify reads each of these names from the error. */
const PROBLEM = ['statusCode', 'message', 'title', 'detail', 'instance', 'password'];

const SERVERS = {
  Fastify: startFastify,

  'Fastify with a schema for errors'(act, log) {
    const properties = Object.fromEntries(PROBLEM.map((name) => [name, {}]));
    return startFastify(act, log, { response: { default: { type: 'object', properties } } });
  },

  Express(act) {
    const app = express().use(express.json());
    app.post('/', async (request, response) => response.json(await act(request.body, request)));
    return listen(app);
  },

  Koa(act) {
    const app = new Koa().use(async (context) => {
      const text = Buffer.concat(await context.req.toArray()).toString();
      context.body = await act(JSON.parse(text), context);
    });
    return listen(app);
  },

  async hapi(act, log) {
    const app = Hapi.server({ host: HOST, port: 0 });
    app.events.on('request', (_, { tags, error }) => log(format(tags, error)));
    app.route({
      method: 'POST',
      path: '/',
      options: { payload: { protoAction: 'ignore' } },
      handler: (request) => act(request.payload, request),
    });
    await app.start();
    return { server: app.listener, close: () => app.stop() };
  },

  async Nest(act, log) {
    class Orders {
      post(request) {
        return act(request.body, request);
      }
    }
    const { prototype } = Orders;
    nest.Req()(prototype, 'post', 0);
    nest.Post()(prototype, 'post', Object.getOwnPropertyDescriptor(prototype, 'post'));
    nest.Controller()(Orders);
    class Shop {}
    nest.Module({ controllers: [Orders] })(Shop);

    class Logger extends nest.ConsoleLogger {
      getTimestamp() {
        return '';
      }
      error(...args) {
        log(this.stringifyMessage(args[0], 'error'));
      }
    }
    const app = await NestFactory.create(Shop, { logger: new Logger({ logLevels: ['error'] }) });
    await app.listen(0, HOST);
    return { server: app.getHttpServer(), close: () => app.close() };
  },
};

/**
 * Starts a server for the test `t`. The function that it gives posts JSON text, has `act` handle
 * it, and tells all that the client and the log saw.
 */
async function serve(t, name) {
  let current = { log: [] };
  const log = (line) => current.log.push(line);
  // Express and Koa log to the console.
  t.mock.method(console, 'error', (...args) => log(format(...args)));
  const { server, close } = await SERVERS[name]((...args) => current.act(...args), log);
  t.after(() => {
    server.closeAllConnections();
    return close();
  });

  return async (body, act, { query = '', headers } = {}) => {
    current = { act, log: [] };
    const reply = await fetch(`http://${HOST}:${server.address().port}/${query}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body,
    });
    const { date: _, ...replyHeaders } = Object.fromEntries(reply.headers);
    const text = await reply.text();
    // Express logs after it has replied.
    await new Promise(setImmediate);
    return { status: reply.status, headers: replyHeaders, text, log: current.log };
  };
}

module.exports = { SERVER_NAMES: Object.keys(SERVERS), serve };
