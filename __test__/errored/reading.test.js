'use strict';

// Looking at a failure runs no handler and throws nothing.

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { createTypesCollection, getProps, utils } = require('mnemonica');
const { root, runNode } = require('../support/consumer.js');
const { caught, rejection, throwing } = require('../support/core.js');
const { COLLECTIONS, readEverything } = require('../support/errored.js');

const LIBRARY_NAMES = ['clone', 'fork', 'sibling', 'exception', 'parent', '__args__', '__stack__'];

function createCart(config) {
  const counter = { runs: 0 };
  const Cart = createTypesCollection(config).define('Cart', function () {
    counter.runs++;
    this.owner = 'Ada';
  });
  Cart.define(
    'Charged',
    class {
      #card = 'visa';
      constructor() {
        counter.runs++;
        throw new Error('declined');
      }
      get card() {
        return this.#card;
      }
      get count() {
        return this.items.length;
      }
      get greeting() {
        return `Dear ${this.owner}`;
      }
    },
  );
  return { cart: new Cart(), counter };
}

for (const [kind, config] of Object.entries(COLLECTIONS)) {
  describe(`a failure in a ${kind} collection`, () => {
    it('can be read all over, and so can its instance', () => {
      const { cart, counter } = createCart(config);
      const errored = caught(() => cart.Charged());
      for (const object of [errored, errored.instance]) {
        readEverything(object, LIBRARY_NAMES);
        assert.deepEqual(
          [object.clone, object.card, object.count, object.greeting],
          [undefined, undefined, undefined, 'Dear Ada'],
        );
      }
      assert.equal(counter.runs, 2);
    });

    it('leads to no instance by what it lists, nor do `exception` and its refusal', () => {
      const { cart, counter } = createCart(config);
      const errors = [
        caught(() => cart.Charged()),
        utils.exception(cart, new Error()),
        caught(() => utils.exception(cart, 'text')),
      ];
      for (const error of errors) {
        assert.deepEqual(
          readEverything(error, []).filter((value) => getProps(value)),
          [],
          error.message,
        );
        assert.equal(error.clone, undefined);
      }
      assert.equal(counter.runs, 2);
    });

    it('keeps a field named `clone`', () => {
      const Form = createTypesCollection(config).define('Form', function () {
        this.clone = 'dolly';
      });
      Form.define('Sent', throwing());
      const errored = caught(() => new Form().Sent(new Error()));
      assert.deepEqual([errored.clone, errored.instance.clone], ['dolly', 'dolly']);
    });

    it('survives an error whose own getters throw', () => {
      const hostile = new Error();
      for (const key of ['stack', 'message', 'code'])
        Object.defineProperty(hostile, key, { get: assert.fail });
      const Form = createTypesCollection(config).define('Form', throwing());
      const errored = caught(() => new Form(hostile));
      assert.deepEqual([errored.originalError === hostile, errored.code], [true, undefined]);
      readEverything(errored, []);
    });

    it('can be frozen with its prototype', () => {
      const errored = caught(() => createCart(config).cart.Charged());
      Object.freeze(Object.getPrototypeOf(Object.freeze(errored)));
      readEverything(errored, LIBRARY_NAMES);
      assert.equal(errored.owner, 'Ada');
    });

    it('is the same under --frozen-intrinsics', async () => {
      const program = `
        const Req = require('mnemonica').createTypesCollection(${JSON.stringify(config)})
          .define('Req', function (body) { Object.assign(this, body); });
        Req.define('Stored', function (thrown) { throw thrown; });
        for (const thrown of [new TypeError('down'), { name: 'Gone', message: 'down' }, 'down']) {
          try { new Req({ status: 418, id: 1 }).Stored(thrown); } catch (error) {
            error.status ??= 500;
            console.log(String(error), error.id, JSON.stringify(error), /down/.test(error.stack));
          }
        }`;
      const { stdout, output } = await runNode(root, ['--frozen-intrinsics', '--eval', program]);
      const expected = [
        'TypeError: down 1 {"status":500} true',
        'Gone: down 1 {"name":"Gone","message":"down","status":500} true',
        'Error: down 1 {"status":500} true',
      ];
      assert.deepEqual(stdout.trim().split('\n'), expected, output);
    });
  });
}

describe('a tool that reads all that an instance lists', () => {
  it('gets no clone to go on into, and takes none from the program', () => {
    const { cart, counter } = createCart({});
    readEverything(cart, []);
    assert.equal(counter.runs, 1);
    assert.deepEqual([cart.clone.clone.owner, counter.runs], ['Ada', 3]);
  });
});

describe('the instance that a handler gave away before it failed', () => {
  it('has no `clone` to run the handler again', async () => {
    const leaked = [];
    const leaking = (finish) =>
      function () {
        leaked.push(this);
        return finish();
      };
    const { define } = createTypesCollection();
    const Hooked = define(
      'Hooked',
      leaking(() => {}),
    );
    Hooked.registerHook('postCreation', assert.fail);
    caught(() => new Hooked());
    caught(() => new (define('Thrown', leaking(assert.fail)))());
    caught(() => new (define('Unblocked', leaking(assert.fail), { blockErrors: false }))());
    await rejection(
      new (define(
        'Later',
        leaking(async () => assert.fail()),
      ))(),
    );
    assert.deepEqual(
      leaked.map((instance) => instance.clone),
      [undefined, undefined, undefined, undefined],
    );
  });
});

describe('the stack of a failure in a flat collection', () => {
  it("is the thrown error's own", async () => {
    const error = new Error('down');
    const Row = createTypesCollection({ flat: true }).define('Row');
    Row.define('Now', throwing());
    Row.define('Later', async () => Promise.reject(error));
    const failures = [
      caught(() => new Row().Now(error)),
      await rejection(new Row().Later()),
      utils.exception(new Row(), error),
    ];
    for (const errored of failures) assert.equal(errored.stack, error.stack);
    assert.equal(caught(() => new Row().Now('down')).stack, 'Thrown: down');
  });

  it('is not written out until it is read', () => {
    const Row = createTypesCollection({ flat: true }).define('Row', throwing());
    let reads = 0;
    const error = Object.defineProperty(new Error(), 'stack', { get: () => `read ${++reads}` });
    const errored = caught(() => new Row(error));
    assert.deepEqual([reads, errored.stack, errored.BaseStack], [0, 'read 1', 'read 1']);
  });
});

describe('the method `exception` of a failure', () => {
  const failIn = (config) => {
    const Req = createTypesCollection(config).define('Req', function () {
      Object.assign(this, { id: 1, exception: true });
    });
    Req.define('Stored', throwing());
    return caught(() => new Req().Stored(new Error('down')));
  };

  it('wraps another error, whatever field has that name', () => {
    const errored = failIn({});
    const wrapped = errored.exception(new RangeError('late'), 5);
    assert.ok(wrapped instanceof RangeError && 'exception' in errored);
    assert.deepEqual([wrapped.id, wrapped.args, wrapped.instance], [1, [5], errored]);
  });

  it('is missing where instances have no methods', () => {
    for (const errored of [failIn({ instanceMethods: false }), failIn({ flat: true })])
      assert.deepEqual([errored.exception, 'exception' in errored], [undefined, false]);
  });
});

for (const [kind, config] of Object.entries(COLLECTIONS)) {
  it(`pick gives the fields that a ${kind} failure withholds, as extract does`, () => {
    const Req = createTypesCollection(config).define('Req', function () {
      Object.assign(this, { status: 'new', code: 'row', name: 'Ada' });
    });
    Req.define('Stored', throwing());
    const errored = caught(() => new Req().Stored(Object.assign(new Error('down'), { code: 7 })));
    const { status, code, name } = utils.extract(errored);
    assert.deepEqual([status, name], ['new', 'Ada']);
    assert.deepEqual(utils.pick(errored, 'status', ['code', 'name', 'message']), {
      status,
      code,
      name,
      message: 'down',
    });
  });
}
