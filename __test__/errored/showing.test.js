'use strict';

// What an errored instance shows to code that knows nothing of instances.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { describe, it } = require('node:test');
const { format, inspect } = require('node:util');
const fc = require('fast-check');
const { createTypesCollection, getProps, utils } = require('mnemonica');
const { assigning, caught, throwing } = require('../support/core.js');
const { COLLECTIONS, listedKeys } = require('../support/errored.js');

/** The names in the manual's table, but for those that every error has. */
const INTERPRETED = fs
  .readFileSync(require.resolve('../../docs/application.md'), 'utf8')
  .match(/^\|.*/gm)
  .flatMap((row) => row.match(/(?<=`)[\w$]+(?=`)/g) ?? [])
  .filter((name) => !(name in new Error()));

for (const [kind, config] of Object.entries(COLLECTIONS)) {
  const createReq = () => {
    const Req = createTypesCollection(config).define('Req', assigning());
    Req.define('Stored', throwing());
    return Req;
  };
  const Req = createReq();
  const fail = (body, error = new Error('db down')) => caught(() => new Req(body).Stored(error));

  describe(`an errored instance of a ${kind} collection`, () => {
    it('has the own properties of its error and lists no more, whatever the body', () => {
      const keys = fc.oneof(fc.constantFrom(...INTERPRETED, 'name', 'args'), fc.string());
      const bodies = fc.dictionary(keys, fc.jsonValue({ maxDepth: 1 }));
      const property = fc.property(bodies, (body) => {
        fc.pre(!Object.hasOwn(body, 'Stored'));
        const error = Object.assign(new TypeError('no'), { name: 'Refusal', retry: 1 });
        for (const errored of [fail(body, error), utils.exception(new Req(body), error)]) {
          assert.deepEqual(new Set(Reflect.ownKeys(errored)), new Set(Reflect.ownKeys(error)));
          assert.deepEqual(listedKeys(errored), ['name', 'retry']);
          assert.deepEqual(Reflect.ownKeys(Object.getPrototypeOf(errored)), []);
          assert.equal(JSON.stringify(errored), '{"name":"Refusal","retry":1}');
        }
      });
      fc.assert(property, { seed: 1 });
    });

    it('lists what the class of its error does', () => {
      class NotFound extends Error {}
      NotFound.prototype.status = 404;
      assert.deepEqual(listedKeys(fail({ status: 1, id: 2 }, new NotFound())), ['status']);
    });

    it('reads fields by name, but for those that other software acts on', () => {
      const body = { total: 9, ...Object.fromEntries(INTERPRETED.map((key) => [key, 418])) };
      const errored = fail(body);
      assert.deepEqual([errored.total, 'total' in errored], [9, true]);
      for (const key of INTERPRETED) {
        if (key === 'exception' && !config.flat) assert.equal(typeof errored[key], 'function');
        else assert.deepEqual([errored[key], key in errored], [undefined, false], key);
        assert.equal(errored.instance[key], 418);
      }
      assert.deepEqual([errored.extract(), utils.extract(errored)], [body, body]);
      assert.deepEqual(JSON.parse(utils.toJSON(errored)), body);
      assert.equal(fail(body, Object.assign(new Error(), { status: 404 })).status, 404);
    });

    it('withholds them when it is wrapped again, copied or inherited from', () => {
      const inner = fail({ status: 418, id: 1 });
      const outer = utils.exception(new Req({ code: 'E', total: 2 }), inner);
      assert.deepEqual([outer.status, outer.code, outer.total], [undefined, undefined, 2]);
      assert.deepEqual([listedKeys(outer), outer.originalError], [[], inner]);
      const copy = Object.create(Object.getPrototypeOf(inner));
      assert.deepEqual([copy.status, copy.stack], [undefined, inner.stack]);
      const heir = Object.create(inner);
      assert.deepEqual([heir.id, heir.instance, heir.message], [undefined, undefined, 'db down']);
    });

    it('withholds none from a step that is built on it', () => {
      const Root = createReq();
      const mend = function () {
        this.was = this.status;
      };
      Root.Stored.define('Mended', mend, { blockErrors: false });
      const mended = caught(() => new Root({ status: 'new' }).Stored(new Error())).Mended();
      assert.deepEqual(utils.extract(mended), { was: 'new', status: 'new' });
    });

    it("keeps the chain of such a step, whatever that step's data", () => {
      const Root = createReq();
      const Mended = Root.Stored.define('Mended', assigning(), { blockErrors: false });
      const body = JSON.parse('{"__proto__":{"admin":true},"constructor":1}');
      const mended = caught(() => new Root({ id: 1 }).Stored(new Error())).Mended(body);
      assert.deepEqual([mended instanceof Mended, mended.admin, mended.id], [true, undefined, 1]);
      assert.deepEqual(utils.extract(mended), { ...body, id: 1 });
    });

    it('is not printed or converted by the object that its chain stands on', () => {
      const root = {
        secret: 1,
        [inspect.custom]: () => 'secret',
        [Symbol.toPrimitive]: () => 'secret',
        [Symbol.toStringTag]: 'secret',
        toJSON: () => 'secret',
      };
      const errored = caught(() => Req.call(root).Stored(new Error('db down')));
      errored.stack = 'Error: db down';
      assert.equal(errored.secret, 1);
      assert.doesNotMatch(format('%o %s %j', errored, errored, errored), /secret/);
      assert.equal(`${errored}`, 'Error: db down');
      assert.equal(Object.prototype.toString.call(errored), '[object Error]');
    });

    it('crosses to another thread as its error', () => {
      for (const error of [new RangeError('far'), new DOMException('far')]) {
        const errored = fail({ id: 1 }, error);
        const sent = structuredClone(errored);
        assert.deepEqual([sent.message, sent.stack, sent.id], ['far', errored.stack, undefined]);
      }
    });

    it('has the fields of a plain object that was thrown', () => {
      const thrown = { statusCode: 404, message: 'no such order' };
      const errored = fail({ statusCode: 418 }, thrown);
      assert.ok(errored instanceof Error && errored.originalError === thrown);
      assert.deepEqual({ ...errored }, thrown);
      assert.equal(fail({}, { statusCode: 404 }).message, '{ statusCode: 404 }');
    });

    it("does not let the chain in through a getter or the `toJSON` of the error's class", () => {
      class Refusal extends Error {
        reason = 'late';
        get statusCode() {
          return this.httpCode ?? 500;
        }
        toJSON() {
          return { ...this, kind: this.constructor.name, details: this.details, args: this.args };
        }
      }
      const error = new Refusal();
      const errored = fail({ httpCode: 418, details: 'secret' }, error);
      for (const shown of [errored, utils.exception(new Req({ details: 'outer' }), errored)])
        assert.deepEqual([shown.statusCode, JSON.stringify(shown)], [500, JSON.stringify(error)]);
      assert.deepEqual([errored.httpCode, errored.details], [418, 'secret']);
    });

    it('lets a setter of its error keep private state', () => {
      class Declined extends Error {
        #status = 402;
        get status() {
          return this.#status;
        }
        set status(status) {
          this.#status = status;
        }
      }
      assert.equal(Object.assign(fail({}, new Declined()), { status: 500 }).status, 500);
    });

    it('still has its facts, and names its type in `constructor`', () => {
      const error = Object.assign(new Error(), { args: 'its own' });
      const errored = fail({ args: 1, instance: 2 }, error);
      for (const source of [errored, getProps(errored)]) {
        assert.deepEqual([source.args, source.originalError], [[error], error]);
        assert.ok(source.instance instanceof Req.Stored);
      }
      assert.equal(errored.constructor.name, 'Stored');
      assert.ok(errored instanceof errored.constructor);
      if (!config.flat) assert.ok(new errored.constructor() instanceof Req.Stored);
    });
  });
}

describe('toJSON', () => {
  it('says why JSON cannot hold a value, and not where', () => {
    const loop = {};
    loop.self = loop;
    for (const [value, why] of [
      [1n, /BigInt/],
      [() => {}, /function/],
      [loop, /circular/],
    ]) {
      const text = utils.toJSON({ value });
      assert.deepEqual(Object.keys(JSON.parse(text).value), ['description', 'message']);
      assert.match(text, why);
      assert.doesNotMatch(text, /\.js/);
    }
  });
});

it('what a failure tells by name stays unlisted when a catcher replaces it', () => {
  const Login = createTypesCollection().define('Login', function () {
    throw new Error('db down');
  });
  const error = caught(() => new Login('ada', 'secret'));
  error.args = error.args.slice(1);
  error.reasons = [...error.reasons, 'again'];
  error.attempt = 2;
  assert.deepEqual([error.args, JSON.stringify(error)], [['secret'], '{"attempt":2}']);
});
