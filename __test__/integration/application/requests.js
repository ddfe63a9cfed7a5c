'use strict';

// Chains in a request's handler: what the client gets, and what a step can do with the request.

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { caught } = require('../../support/core.js');
const { COLLECTIONS } = require('../../support/errored.js');
const { ERRORS, compare, createTypes } = require('./support/failures.js');
const { mnemonica } = require('./support/library.js');
const { REPORTERS } = require('./support/reporters.js');
const { SERVER_NAMES, serve } = require('./support/servers.js');

const { createTypesCollection, utils } = mnemonica;
const WITH_TOKEN = { headers: { authorization: 'Bearer secret' } };

for (const [kind, config] of Object.entries(COLLECTIONS)) {
  describe(`a ${kind} step that fails`, () => {
    const Req = createTypes(config);

    for (const name of SERVER_NAMES) {
      it(`is a 500 in ${name}, whatever the body asks for`, async (t) => {
        const post = await serve(t, name);
        const body = { statusCode: 418, headers: { 'set-cookie': 'a=b' }, password: 'secret' };
        const seen = await post(JSON.stringify(body), (fields) =>
          new Req(fields).Stored(new Error('db down')),
        );
        assert.deepEqual([seen.status, seen.headers['set-cookie']], [500, undefined]);
        assert.match(seen.log.join(), /db down/);
        assert.doesNotMatch(JSON.stringify(seen), /secret/);
      });

      it(`shows nothing of the ${name} request that it was built on`, async (t) => {
        const post = await serve(t, name);
        const fail = (error, _, request) => Req.call(request).Stored(error);
        const show = (create) =>
          post('{}', (...context) => Promise.reject(create(...context)), WITH_TOKEN);
        const { errored, bare } = await compare(show, ERRORS.plain, fail);
        assert.deepEqual(errored, bare);
        assert.equal(errored.status, 500);
      });
    }

    it('is logged as its error by every reporter, when it was built on a request', async (t) => {
      const post = await serve(t, 'Fastify');
      let request;
      await post('{}', (_, given) => ((request = given), 'ok'), WITH_TOKEN);
      assert.equal(request.headers.authorization, 'Bearer secret');
      for (const [name, report] of Object.entries(REPORTERS)) {
        // winston takes the method `exception` for the mark of an uncaught error.
        const Root = createTypes({ ...config, instanceMethods: !name.includes('winston') });
        const fail = (error) => Root.call(request).Stored(error);
        const { errored, bare } = await compare((create) => report(create()), ERRORS.plain, fail);
        assert.deepEqual(errored, bare, name);
      }
    });

    it('is blamed by Sentry on the line that threw, given `originalError` if chained', async () => {
      const Order = createTypesCollection(config).define('Order', function storeOrder() {
        throw new Error('db down');
      });
      const errored = caught(() => new Order());
      const [{ exception }] = await REPORTERS.Sentry(config.flat ? errored : errored.originalError);
      assert.match(exception.values[0].stacktrace.frames.at(-1).function, /storeOrder/);
    });

    it('keeps the status of a plain object that was thrown', async (t) => {
      const post = await serve(t, 'Fastify');
      const { status, text } = await post('{"statusCode":418}', (body) =>
        new Req(body).Stored({ statusCode: 404, message: 'no such order' }),
      );
      assert.deepEqual([status, JSON.parse(text).message], [404, 'no such order']);
    });
  });

  describe(`a ${kind} step that passes`, () => {
    it('has a `query` of its own on an Express request, which keeps its own', async (t) => {
      const Parsed = createTypesCollection(config).define('Parsed', function () {
        this.query = { page: Number(this.query.page) };
      });
      const post = await serve(t, 'Express');
      const act = (_, request) => {
        const parsed = Parsed.call(request);
        return [parsed.query, request.query, parsed.path, parsed.get('authorization')];
      };
      const { text } = await post('{}', act, { query: '?page=2', ...WITH_TOKEN });
      assert.deepEqual(JSON.parse(text), [{ page: 2 }, { page: '2' }, '/', 'Bearer secret']);
    });

    it("does not reach Koa's context through its setters", async (t) => {
      const Checked = createTypesCollection(config).define('Checked', function () {
        this.status = 418;
        this.path = '/elsewhere';
      });
      const post = await serve(t, 'Koa');
      const { status, text } = await post('{}', (_, context) => {
        const checked = Checked.call(context);
        return [checked.status, checked.path, context.path, checked.method];
      });
      assert.deepEqual([status, JSON.parse(text)], [200, [418, '/elsewhere', '/', 'POST']]);
    });

    it("reads the getters of Fastify's request", async (t) => {
      const Req = createTypes(config);
      const post = await serve(t, 'Fastify');
      const act = (_, request) => utils.pick(Req.call(request), 'method', 'url', 'ip', 'body');
      assert.deepEqual(JSON.parse((await post('{"id":1}', act)).text), {
        method: 'POST',
        url: '/',
        ip: '127.0.0.1',
        body: { id: 1 },
      });
    });

    it('takes the keys `__proto__` and `constructor` of a body as data', async (t) => {
      const Req = createTypes(config);
      const post = await serve(t, 'Express');
      const body = '{"__proto__":{"admin":true},"constructor":"Ada","id":1}';
      const { text } = await post(body, (fields) => {
        const stored = new Req(fields).Stored();
        return [stored instanceof Req, stored.admin ?? null, Object.entries(utils.extract(stored))];
      });
      assert.deepEqual(JSON.parse(text), [true, null, Object.entries(JSON.parse(body))]);
    });

    it("tells a client none of the server's paths of a field that JSON cannot hold", async (t) => {
      const Req = createTypes(config);
      const post = await serve(t, 'Fastify');
      const { text } = await post('{}', () => utils.toJSON(new Req({ id: 1n })));
      assert.match(JSON.parse(text).id.message, /BigInt/);
      assert.doesNotMatch(text, /[/\\]/);
    });
  });
}
