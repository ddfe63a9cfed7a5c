'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const vm = require('node:vm');
const { createNamespace, createTypesCollection, utils } = require('mnemonica');
const { caught } = require('../support/core.js');

const touch = () => assert.fail('the thrown value was converted');

/** The reason comes in a box, because resolving a promise with it would look for its `then`. */
const rejectionOf = (promise) =>
  promise.then(
    () => assert.fail('nothing was rejected'),
    (value) => ({ value }),
  );

function revokedProxy() {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  return proxy;
}

function ownCause() {
  const error = new Error('circular');
  error.cause = error;
  return error;
}

const VALUES = {
  undefined: undefined,
  null: null,
  false: false,
  true: true,
  'negative zero': -0,
  NaN: NaN,
  'a bigint': 10n ** 30n,
  'an empty string': '',
  'a string that is not Unicode': 'a\0\ud800',
  'a symbol': Symbol('thrown'),
  'a function': touch,
  'an array': [1, 2],
  'a plain object': { status: 404 },
  'an object with no prototype': Object.create(null),
  'an object that cannot become text': { toString: touch, [Symbol.toPrimitive]: touch },
  'a promise': Promise.resolve('not a result'),
  'an object that looks like a refusal of the core': { code: 'mnemonica:ALREADY_DECLARED' },
  'a revoked Proxy': revokedProxy(),
  'an error of a subclass': new (class Declined extends RangeError {})('declined'),
  'a frozen error': Object.freeze(new Error('frozen')),
  'an error that is its own cause': ownCause(),
  'an error of another realm': vm.runInNewContext('new TypeError("foreign")'),
  'a DOMException': new DOMException('aborted', 'AbortError'),
};

for (const [kind, value] of Object.entries(VALUES)) {
  const raise = () => {
    throw value;
  };
  // Not `assert.equal`, whose report of a failure would touch the value.
  const assertSame = (actual, where) => assert.ok(Object.is(actual, value), `changed by ${where}`);

  describe(`throwing ${kind}`, () => {
    it('from a hook of any level and phase reaches the caller, and stops the phase', () => {
      for (const phase of ['preCreation', 'postCreation', 'creationError']) {
        for (const level of ['namespace', 'collection', 'type']) {
          const namespace = createNamespace(Symbol(level));
          const collection = createTypesCollection(namespace);
          const type = collection.define('Order', function () {
            if (phase === 'creationError') throw new Error('first');
          });
          const owner = { namespace, collection, type }[level];
          owner.registerHook(phase, raise);
          owner.registerHook(phase, () => assert.fail('a later hook ran'));
          assertSame(
            caught(() => new type()),
            `${phase} of the ${level}`,
          );
          assertSame(
            caught(() => owner.invokeHook(phase, { type })),
            'invokeHook',
          );
        }
      }
    });

    it('from a flow checker, or through nested hooks, reaches the caller', () => {
      const { define } = createTypesCollection();
      const [Outer, Inner] = [define('Outer'), define('Inner')];
      Inner.registerFlowChecker(raise);
      Outer.registerHook('postCreation', () => new Inner());
      assertSame(
        caught(() => new Outer()),
        'nested hooks',
      );
    });

    it('from a hook of an async step rejects the chain with it', async () => {
      const Order = createTypesCollection().define('Order', async function () {
        return this;
      });
      Order.define('Parcel').registerHook('postCreation', raise);
      assertSame((await rejectionOf(new Order().Parcel())).value, 'the chain');
    });

    it('from a handler is kept as `originalError`, or rethrown without `blockErrors`', async () => {
      const { define } = createTypesCollection();
      const raiseLater = async () => raise();
      assertSame(caught(() => new (define('A', raise))()).originalError, 'a handler');
      assertSame((await rejectionOf(new (define('B', raiseLater))())).value.originalError, 'async');
      const options = { blockErrors: false };
      assertSame(
        caught(() => new (define('C', raise, options))()),
        'a handler',
      );
      assertSame((await rejectionOf(new (define('D', raiseLater, options))())).value, 'async');
    });

    it('from a trap or a getter under a utility reaches the caller', () => {
      const hostile = new Proxy({}, { ownKeys: raise, getPrototypeOf: raise });
      for (const name of ['extract', 'toJSON', 'parse', 'collectConstructors'])
        assertSame(
          caught(() => utils[name](hostile)),
          name,
        );
      const keys = Object.defineProperty([], 0, { get: raise });
      assertSame(
        caught(() => utils.pick({}, keys, 'id')),
        'pick',
      );
    });
  });
}
