'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const {
  SymbolConfig,
  createTypesCollection,
  errors,
  getProps,
  mnemonica,
  utils,
} = require('mnemonica');
const { assertRefused, assigning, caught, shop, throwing } = require('../support/core.js');

const { WRONG_MODIFICATION_PATTERN: PATTERN } = errors;

test("a type takes its collection's options as they are when it is defined", () => {
  const { types, Order } = shop({ submitStack: true, strictChain: 'no', unknown: 1 });
  types[SymbolConfig].blockErrors = false;
  const Late = Order.define('Late', assigning(), { submitStack: false });
  const read = ({ strictChain, blockErrors, submitStack }) => [
    strictChain,
    blockErrors,
    submitStack,
  ];
  assert.deepEqual(
    [read(Order.config), read(Late.config), read(Late.define('Later').config)],
    [
      [true, true, true],
      [true, false, false],
      [true, false, true],
    ],
  );
  assert.equal('unknown' in types[SymbolConfig], false);
});

test('strictChain wants an instance of the parent type', () => {
  const { Paid, Sent, order, paid } = shop();
  assertRefused(() => new Paid(), PATTERN, /should inherit from Order but made on Mnemonica$/);
  assertRefused(() => Sent.call(order), PATTERN, /should inherit from Paid but made on Order$/);
  assertRefused(() => paid.fork.call(shop().order), PATTERN, /made on another Order$/);
});

test('strictChain notices a parent that the handler has damaged', () => {
  const { Paid, Order } = shop();
  Paid.define('Rude', function (damage) {
    damage(this.parent());
  });
  const rude = (damage) => () => new Order().Paid().Rude(damage);
  assertRefused(
    rude((parent) => Object.setPrototypeOf(parent, null)),
    PATTERN,
    /from some instance$/,
  );
  assertRefused(
    rude((parent) => Object.defineProperty(parent.constructor, 'name', { value: 'Fake' })),
    PATTERN,
    /made on Fake$/,
  );
});

test("without strictChain an instance offers its ancestors' subtypes, and a subtype stands alone", () => {
  const { Paid, sent } = shop({ strictChain: false });
  assert.ok(sent.Paid({ sum: 1 }).parent() === sent);
  assert.deepEqual(new Paid({ sum: 1 }).Sent().extract(), { sum: 1 });
  assert.equal(sent.Sent.call({ van: 3 }).van, 3);
});

test('blockErrors builds nothing on an error', () => {
  const { Order, order } = shop();
  const Bad = Order.define('Bad', throwing());
  const Next = Bad.define('Next', () => assert.fail('the handler ran'));
  Bad.define('Mended', assigning(), { blockErrors: false }).define('After');
  const error = caught(() => order.Bad(new RangeError('broken')));
  const blocked = caught(() => error.Next());
  assert.ok(
    blocked instanceof Next && blocked instanceof RangeError && blocked.message === 'broken',
  );
  assert.deepEqual(error.Mended({ ok: 1 }).pick('ok', 'item'), { ok: 1, item: 'tea' });
  assertRefused(() => error.Mended().After(), RangeError, 'broken');
  assertRefused(() => Order.call(new URIError('root')), URIError, 'root');
});

test("a type's options can be changed later", () => {
  const Bad = createTypesCollection().define('Bad', throwing());
  const cause = new Error('plain');
  Bad.config.blockErrors = false;
  assert.equal(
    caught(() => new Bad(cause)),
    cause,
  );
});

test('submitStack keeps where an instance was made', () => {
  const { order } = shop({ submitStack: true });
  const madeHere = () => order.Paid();
  assert.match(
    getProps(madeHere()).__stack__,
    /^\n<-- creation of \[ Paid \] traced -->[^<]*at madeHere /,
  );
});

test('asClass is detected, and can be forced', () => {
  const types = createTypesCollection();
  const targetOf = function () {
    return Object.assign(this, { made: true });
  };
  const defined = [
    types.define(class A {}),
    types.define('B', assigning()),
    types.define('C', targetOf, { asClass: true }),
  ];
  assert.deepEqual(
    defined.map((Type) => Type.config.asClass),
    [true, false, true],
  );
  assert.deepEqual(new defined[2]().extract(), { made: true });
});

test('isolatePrototypes gives each instance layers of its own', () => {
  for (const isolatePrototypes of [false, true]) {
    const { Order, order, paid } = shop({ isolatePrototypes });
    Object.getPrototypeOf(paid).mark = 'child';
    Object.getPrototypeOf(order).tag = 'root';
    assert.deepEqual(
      [order.Paid().mark, new Order().tag],
      isolatePrototypes ? [undefined, undefined] : ['child', 'root'],
    );
    assert.equal(
      getProps(Object.getPrototypeOf(paid)).__self__,
      isolatePrototypes ? paid : undefined,
    );
  }
});

test('a ModificationConstructor builds the layers of each instance', () => {
  let serial = 0;
  const ModificationConstructor = () =>
    function (target, members, markLink) {
      const link = Object.create(this);
      markLink(link);
      target.prototype = Object.assign(Object.create(link), members, { serial: ++serial });
      return target;
    };
  const { Paid, order, sent } = shop({ ModificationConstructor });
  Paid.prototype = { currency: 'EUR' };
  const paid = order.Paid({ sum: 1 });
  assert.deepEqual(
    [sent.serial, paid.serial, paid.currency, paid.__args__],
    [3, 4, 'EUR', [{ sum: 1 }]],
  );
  assert.ok(paid instanceof Paid && paid.parent() === order);
});

test('a ModificationConstructor may fall back on the default, and must give a constructor', () => {
  const { Order, order } = shop();
  const { ModificationConstructor: standard } = mnemonica.defaultOptions;
  Order.define(
    class Tagged {
      tag = 1;
      read() {
        return this.tag;
      }
    },
    () => standard(),
  );
  Order.define('Broken', assigning(), { ModificationConstructor: () => () => 5 });
  assert.deepEqual([order.Tagged().read(), order.Tagged().item], [1, 'tea']);
  assertRefused(() => order.Broken(), PATTERN, /ModificationConstructor of \[ Broken \]/);
});

test('a ModificationConstructor that marks no link still gives whole instances', () => {
  const ModificationConstructor = () =>
    function (target) {
      target.prototype = Object.create(this);
      return target;
    };
  const { types, paid } = shop({ ModificationConstructor });
  assert.deepEqual(utils.restore(utils.snapshot(paid), types).extract(), paid.extract());
});

test('keys of the config that are not options become members', () => {
  const { Order, order } = shop();
  const Three = Order.define('Three', assigning(), { label: 'x', strictChain: false });
  const Four = Order.define(
    'Four',
    assigning(),
    { label: 'y', strictChain: 'data' },
    { submitStack: true },
  );
  assert.deepEqual(order.Three().pick('label', 'strictChain'), {
    label: 'x',
    strictChain: undefined,
  });
  assert.deepEqual(order.Four().extract(), { label: 'y', strictChain: 'data', ...order.extract() });
  assert.deepEqual(
    [Three.config.strictChain, Four.config.strictChain, Four.config.submitStack],
    [false, true, true],
  );
});

test('exposeInstanceMethods: false hides nothing at run time', () => {
  const { order } = shop({ exposeInstanceMethods: false });
  assert.deepEqual(getProps(order).__self__.extract(), { item: 'tea', state: 'new' });
});
