'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const mnemonica = require('mnemonica');
const { assertRefused, assigning, caught, shop, throwing } = require('../support/core.js');

// One test for each result that the original gets wrong; docs/compatibility.md lists them.

const { createTypesCollection, defineStackCleaner, errors, getProps, setProps, utils } = mnemonica;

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

test('exception works with and without new', () => {
  const { Paid, paid } = shop();
  const cause = new RangeError('late');
  for (const error of [paid.exception(cause, 1), new paid.exception(cause, 1)]) {
    assert.ok(
      error instanceof RangeError && error instanceof Paid && error.originalError === cause,
    );
    assert.deepEqual(
      [error.message, error.sum, error.args, error.BaseStack],
      ['late', 5, [1], cause.stack],
    );
    assert.deepEqual(
      [error.exceptionReason.methodName, error.extract(), error.parse()],
      ['exception', paid.extract(), utils.parse(paid)],
    );
    assert.match(error.stack, /<-- lifecycle of \[ Paid \] traced -->/);
  }
});

test('setProps changes the timestamp, and no other internal name', () => {
  const { Paid, paid } = shop();
  assert.deepEqual(setProps(paid, { __timestamp__: 5, __type__: 1, __args__: 2 }), [
    '__timestamp__',
  ]);
  assert.deepEqual(
    [getProps(paid).__timestamp__, getProps(paid).__type__, getProps(paid).__args__.length],
    [5, Paid, 1],
  );
  assertRefused(
    () => setProps(paid, { note: 1, __timestamp__: 'noon' }),
    errors.WRONG_ARGUMENTS_USED,
    /finite number$/,
  );
  assert.equal(getProps(paid).note, undefined);
});

test('a flow checker runs before each phase, with or without hooks', () => {
  const { types, order } = shop();
  const log = [];
  types.registerFlowChecker(() => log.push('replaced'));
  types.registerFlowChecker(({ hookType, TypeName, invocationResults }) =>
    log.push([hookType, TypeName, invocationResults.size, invocationResults]),
  );
  types.registerHook('postCreation', () => 'result');
  order.Paid();
  assert.deepEqual(log, [
    ['preCreation', 'Paid', 0, new Set()],
    ['postCreation', 'Paid', 0, new Set(['result'])],
  ]);
});

test('FLOW_CHECKER_REDEFINITION is exported', () => {
  assert.ok(new errors.FLOW_CHECKER_REDEFINITION() instanceof errors.BASE_MNEMONICA_ERROR);
});

test('exposeInstanceMethods: false hides nothing at run time', () => {
  const { order } = shop({ exposeInstanceMethods: false });
  assert.deepEqual(getProps(order).__self__.extract(), { item: 'tea', state: 'new' });
});

test('awaitReturn: false resolves to the instance', async () => {
  const Quiet = createTypesCollection().define(
    'Quiet',
    async function () {
      this.done = await Promise.resolve(1);
    },
    { awaitReturn: false },
  );
  assert.deepEqual((await new Quiet()).extract(), { done: 1 });
});

test('import gives every export, as the same objects', async () => {
  for (const entry of ['mnemonica', 'mnemonica/module']) {
    const imported = await import(entry);
    for (const [name, value] of Object.entries(mnemonica))
      assert.equal(imported[name], value, `${entry}: ${name}`);
  }
});

test('a factory may have a name of its own', () => {
  const types = createTypesCollection();
  const make = () => class Box {};
  const Make = () => class Tin {};
  function makeJar() {
    return class Jar {};
  }
  assert.deepEqual(
    [make, Make, makeJar].map((factory) => types.define(factory).TypeName),
    ['Box', 'Tin', 'Jar'],
  );
});

test('a call with no receiver is the decorator form', () => {
  const { Order, order } = shop();
  const Boxed = Order({ submitStack: true })(class Boxed {});
  assert.ok(order.Boxed() instanceof Boxed && Boxed.config.submitStack);
});

test('a failed child leaves its parent as it was', () => {
  const { Order, order } = shop();
  const Charge = Order.define('Charge', throwing());
  const [first, second] = ['first', 'second'].map((text) =>
    caught(() => order.Charge(new TypeError(text))),
  );
  assert.ok(first instanceof TypeError && first instanceof Charge && first instanceof Order);
  assert.deepEqual(
    [first.message, second.message, first.item, order instanceof Error],
    ['first', 'second', 'tea', false],
  );
  assert.deepEqual(order.Charge().extract(), order.extract());
});

test("the error's own values win over the parent's fields", () => {
  const { Order } = shop();
  Order.define('Bad', throwing(), { code: 'member' });
  const order = new Order({ message: 'hi', name: 'Bo', stack: 'pile', code: 1 });
  const error = caught(() => order.Bad(Object.assign(new TypeError('real'), { code: 2 })));
  assert.deepEqual([error.message, error.name, error.code], ['real', 'TypeError', 2]);
  assert.match(error.stack, /TypeError: real/);
});

test('whatever is thrown is kept', () => {
  for (const value of [
    'text',
    null,
    undefined,
    Symbol('s'),
    Object.create(null),
    Object.freeze(new Error('frozen')),
  ]) {
    const { Order, Paid, order } = shop();
    Order.define('Wrapped', throwing());
    Order.define('Plain', throwing(), { blockErrors: false });
    Paid.registerHook('postCreation', () => {
      throw value;
    });
    const error = caught(() => order.Wrapped(value));
    assert.ok(error instanceof Error && error.originalError === value);
    assert.equal(
      caught(() => order.Plain(value)),
      value,
    );
    assert.equal(
      caught(() => order.Paid()),
      value,
    );
  }
});

test('a class behaves as a class when it is a subtype', () => {
  class Stamped {
    static office = 'north';
    stamp() {
      return 'stamped';
    }
    describe() {
      return 'base';
    }
  }
  class Parcel extends Stamped {
    #weight = 2;
    get weight() {
      return this.#weight;
    }
    describe() {
      return `${super.describe()} ${this.item} ${this.#weight}`;
    }
  }
  const { Order } = shop();
  Order.prototype = { describe: () => 'order', stamp: () => 'order' };
  Order.define(Parcel);
  const parcel = new Order({ item: 'tea' }).Parcel();
  assert.deepEqual(
    [parcel.describe(), parcel.stamp(), parcel.weight, parcel.constructor.office],
    ['base tea 2', 'stamped', 2, 'north'],
  );
  assert.deepEqual(
    [
      parcel instanceof Parcel,
      parcel instanceof Stamped,
      new Stamped() instanceof Parcel,
      {} instanceof Stamped,
    ],
    [true, true, false, false],
  );
});

test("a getter on a function's prototype stays a getter", () => {
  const { Order, order } = shop();
  const handler = assigning();
  handler.prototype = {
    get double() {
      return this.sum * 2;
    },
  };
  Order.define('Summed', handler);
  assert.deepEqual([order.Summed({ sum: 1 }).double, order.Summed({ sum: 4 }).double], [2, 8]);
});

test('instanceof compares identity, not names', () => {
  const [here, there] = [shop(), shop()];
  class Order {}
  assert.deepEqual(
    [here.sent, there.sent, new Order(), null, undefined, 5].map(
      (value) => value instanceof here.Order,
    ),
    [true, false, false, false, false, false],
  );
  assert.equal(there.sent instanceof here.order, false);
});

test("data wins over the library's names, and the utilities still work", () => {
  const { Order } = shop();
  const data = {
    parent: 1,
    clone: 2,
    fork: 3,
    pick: 4,
    extract: 5,
    sibling: 6,
    exception: 7,
    __args__: 8,
    constructor: 9,
    Sent: 10,
  };
  const order = new Order(data);
  const paid = order.Paid({ parent: 0 });
  assert.deepEqual([{ ...order }, paid.parent, paid.fork, paid.Sent], [data, 0, 3, 10]);
  assert.ok(utils.parent(paid) === order && utils.parse(order).name === 'Order');
  assert.deepEqual(
    [utils.extract(utils.clone(order)), utils.pick(paid, 'pick')],
    [data, { pick: 4 }],
  );
  assert.equal(typeof new Order().fork, 'function');
  assert.equal(Order.call({ parent: 'host' }).parent, 'host');
});

test('toJSON is always valid', () => {
  const { Order } = shop();
  const loop = {};
  loop.self = loop;
  const read = (fields) => JSON.parse(utils.toJSON(new Order(fields)));
  assert.deepEqual(
    [read({}), read({ 'a"b\\': 1, none: null, gone: undefined })],
    [{}, { 'a"b\\': 1 }],
  );
  for (const value of [() => {}, Symbol('s'), 1n, loop]) {
    assert.equal(
      read({ value, toJSON: value }).value.description,
      'This value type is not supported by JSON.stringify',
    );
  }
});

test('an own key __proto__ stays data', () => {
  const data = JSON.parse('{"__proto__": {"admin": true}}');
  const Form = createTypesCollection().define('Form', function () {
    Object.defineProperties(this, Object.getOwnPropertyDescriptors(data));
  });
  Form.define('Safe');
  const safe = new Form().Safe();
  setProps(safe, data);
  for (const copy of [
    safe.extract(),
    safe.pick('__proto__'),
    utils.parse(safe.parent()).props,
    JSON.parse(utils.toJSON(safe)),
    { ...getProps(safe) },
  ]) {
    assert.deepEqual([Object.keys(copy), copy.admin], [['__proto__'], undefined]);
  }
});

test('extract has the fields of an existing root', () => {
  const { Order } = shop();
  const root = Object.assign(Object.create({ zone: 'z' }), { host: 'h' });
  assert.deepEqual(Order.call(root, { item: 'tea' }).Paid().extract(), {
    item: 'tea',
    host: 'h',
    zone: 'z',
  });
});

test('two steps on one promise are two branches', async () => {
  const Trunk = createTypesCollection().define('Trunk', async function () {
    return this;
  });
  Trunk.define('Left');
  Trunk.define('Right');
  const promise = new Trunk();
  const [trunk, left, right] = await Promise.all([promise, promise.Left(), promise.Right()]);
  assert.ok(left.parent() === trunk && right.parent() === trunk);
});

test('setProps accumulates', () => {
  const { order, paid } = shop();
  setProps(order, { a: 1, b: 1 });
  setProps(order, { b: 2 });
  assert.deepEqual([{ ...getProps(order) }, { ...getProps(paid) }], [{ a: 1, b: 2 }, {}]);
});

test('a line goes if any stack cleaner matches, whatever its flags', () => {
  const { Order, order } = shop();
  Order.define('Bad', throwing());
  for (const pattern of [/noiseOne/g, /noiseTwo/y, /NOISEONE/i]) defineStackCleaner(pattern);
  const cause = Object.assign(new Error('x'), {
    stack: 'Error: x\n at noiseOne\n at noiseOne\n at signal\n at noiseTwo\n at noiseTwo',
  });
  assert.match(caught(() => order.Bad(cause)).stack, /error -->\nError: x\n at signal\n\n/);
});

test('a handler is not run to see whether it is a factory', () => {
  const { types, Order } = shop();
  let runs = 0;
  for (const handler of [
    function () {
      this.count = ++runs;
      return this;
    },
    function (step = 1) {
      return (runs += step);
    },
    function () {
      runs++;
    },
    async () => runs++,
  ]) {
    assertRefused(() => types.define('Order', handler), errors.ALREADY_DECLARED, /: Order$/);
  }
  assert.equal(runs, 0);
  assert.equal(
    types.define('Order', function () {
      return function Sub() {
        this.x = 1;
      };
    }),
    Order.Sub,
  );
});

test('a chain may be 10,000 steps deep, and no deeper', () => {
  const Root = createTypesCollection({ strictChain: false }).define('Root', assigning());
  const Next = Root.define('Next');
  const root = new Root({ first: 1 });
  let leaf = root;
  for (let depth = 1; depth < 10_000; depth++) leaf = Next.call(leaf);
  assert.ok(leaf instanceof Root && leaf.parent('Root') === root);
  assert.deepEqual(
    [leaf.extract(), utils.toJSON(leaf), utils.parse(leaf).name],
    [{ first: 1 }, '{"first":1}', 'Next'],
  );
  assert.equal(utils.collectConstructors(leaf, true).length, 30_001);
  assertRefused(() => leaf.Next(), errors.WRONG_MODIFICATION_PATTERN, /limit of 10000 steps/);
});
