'use strict';

// What a retry does about values that its snapshot lacks.

const assert = require('node:assert/strict');
const { Readable } = require('node:stream');
const { describe, it } = require('node:test');
const { setImmediate: tick } = require('node:timers/promises');
const { FlatStep, createTypesCollection, getProps, setProps, utils } = require('mnemonica');
const { rejection } = require('../support/core.js');
const { KINDS, Money, TRANSPORTS, assertRefuses, failureOf } = require('../support/lineage.js');

const { extract, guarded, parent, replay, restore, retry, snapshot } = utils;

const isStop = (text) => (error) => {
  assert.equal(error.code, 'MNEMONICA_MISSING_VALUE', error.stack);
  assert.ok(error.message.includes(text), `"${text}" is not in "${error.message}"`);
  return true;
};
const assertStops = (action, text) => assert.throws(action, isStop(text));

for (const [kind, config] of Object.entries(KINDS)) {
  /** `Form.Safe.Last`, where `Last` does `state.work`, and fails until that is set. */
  function setUp(handler) {
    const types = createTypesCollection(config);
    const state = {};
    const work = (self, args) => {
      if (!state.work) throw new Error('down');
      return state.work.apply(self, args);
    };
    const assign = function (fields) {
      Object.assign(this, fields);
    };
    const Form = types.define('Form', assign);
    const Last = Form.define('Safe', assign).define(
      'Last',
      handler?.(work) ??
        function (...args) {
          const result = work(this, args);
          if (result instanceof Promise) return result.then(() => this);
          this.result = result;
        },
    );
    Last.define('After', function (action) {
      this.after = guarded(this, () => action(this));
    });
    const reload = (target, options = {}) => {
      const { refs, codecs } = options;
      return restore(TRANSPORTS.JSON(snapshot(target, options)), types, { refs, codecs });
    };
    const failAfter = (safe, ...args) => {
      state.work = undefined;
      return failureOf(() => safe.Last(...args));
    };
    const failure = (fields, options, ...args) =>
      reload(failAfter(new Form(fields).Safe(), ...args), options);
    const retryWith = (error, action, ...args) => {
      state.work = action;
      return retry(error, ...args);
    };
    return { types, Form, reload, failAfter, failure, retryWith };
  }
  const { types, Form, reload, failAfter, failure, retryWith } = setUp();
  const withoutPassword = () => failure({ id: 1, password: 'tulip' }, { omit: ['password'] });
  const read = (path) =>
    function () {
      return path.split('.').reduce((value, key) => value[key], this);
    };

  describe(`a retried ${kind} step`, () => {
    const readers = {
      'by name': (row) => row.password,
      'by extract': (row) => extract(row),
      'by for...in': (row) => {
        for (const key in row) void row[key];
      },
      'from an ancestor': (row) => parent(row, 'Form').password,
      'and swallows the error': (row) => void failureOf(() => row.password),
      'and wraps the error': (row) => assert.fail(failureOf(() => row.password).name),
      ...(config.flat && { 'by spread': (row) => ({ ...row }), 'as JSON': JSON.stringify }),
    };
    for (const [how, reader] of Object.entries(readers)) {
      it(`is stopped if it reads an omitted field ${how}`, () => {
        const action = function () {
          return reader(this);
        };
        assertStops(
          () => retryWith(withoutPassword(), action),
          '[ Form.Safe.Last ] reads password, which the snapshot omits',
        );
      });
    }

    it('runs if it does not read it, and leaves no trace', () => {
      const error = withoutPassword();
      const row = retryWith(error, read('id'));
      assert.deepEqual(extract(row), { id: 1, result: 1 });
      assert.equal(parent(row), parent(error));
      for (const object of [error, row, parent(row), parent(row, 'Form')])
        assert.deepEqual([object.password, 'password' in object], [undefined, false]);
    });

    it('reads what was supplied, or what it assigned', () => {
      const error = withoutPassword();
      const assigning = function () {
        this.password = undefined;
        return this.password;
      };
      assert.equal(retryWith(error, assigning).After((row) => row.password).after, undefined);
      parent(error).password = 'rose';
      assert.equal(retryWith(error, read('password')).result, 'rose');
    });

    it('is stopped again after its failure was saved again, without omit', () => {
      const second = failureOf(() => retryWith(withoutPassword(), read('password')));
      assertStops(() => retryWith(reload(second), read('password')), 'reads password');
    });

    it('is stopped after an await, while other code and other rows go on', async () => {
      const error = withoutPassword();
      const later = (path) =>
        async function () {
          await tick();
          return read(path).call(this);
        };
      const [stopped, passed] = [later('password'), later('id')].map((work) =>
        retryWith(error, work),
      );
      assert.equal(error.password, undefined);
      assert.doesNotMatch(JSON.stringify(snapshot(error)), /tulip/);
      isStop('reads password')(await rejection(stopped));
      assert.deepEqual(extract(await passed), { id: 1 });
      assert.equal(parent(error).password, undefined);
    });

    it('passes beside another that was stopped in an object which they share', async () => {
      const error = failure({ user: { id: 1, pin: 2 } }, { omit: ['pin'] });
      const after = (ticks, path) =>
        async function () {
          for (let i = 0; i < ticks; i++) await tick();
          return read(path).call(this);
        };
      const passed = retryWith(error, after(3, 'user.id'));
      isStop('reads user.pin')(await rejection(retryWith(error, after(1, 'user.pin'))));
      assert.deepEqual((await passed).user, { id: 1 });
    });

    it('is stopped as a class too', () => {
      for (const Base of [FlatStep, class {}]) {
        const context = setUp(
          (work) =>
            class extends Base {
              constructor() {
                super();
                this.result = work(this, []);
              }
            },
        );
        const error = context.failure({ id: 1, password: 'tulip' }, { omit: ['password'] });
        assertStops(() => context.retryWith(error, read('password')), 'reads password');
        const has = function () {
          return 'password' in this;
        };
        assert.equal(context.retryWith(error, has).result, true);
        assert.deepEqual(extract(context.retryWith(error, read('id'))), { id: 1, result: 1 });
      }
    });

    it('is stopped on a frozen parent, and in its hooks', () => {
      const context = setUp();
      const error = context.failure({ id: 1, password: 'tulip' }, { omit: ['password'] });
      Object.freeze(parent(error));
      assertStops(() => context.retryWith(error, read('password')), 'reads password');
      context.types.registerHook('postCreation', (data) => data.inheritedInstance.password);
      assertStops(() => context.retryWith(error, read('id')), 'reads password');
    });

    it('is stopped inside an object, an array, an instance, a root and an argument', () => {
      const fields = { user: { pin: 1, id: 2 }, keys: ['a', 'b'], owner: new Form({ pin: 3 }) };
      const options = { args: true, omit: ['pin', 'keys[1]'] };
      const error = failure(fields, options, { pin: 4, id: 5 });
      for (const path of ['user.pin', 'owner.pin', 'keys.1'])
        assertStops(
          () => retryWith(error, read(path)),
          path === 'keys.1' ? '[1], which' : 'pin, which',
        );
      assertStops(() => retryWith(error, ({ pin }) => pin), 'pin, which the snapshot omits');
      assert.equal(retryWith(error, ({ id }) => id).result, 5);
      assert.deepEqual([error.user, error.keys], [{ id: 2 }, ['a', undefined]]);

      const onRoot = reload(failAfter(Form.call({ pin: 6, id: 7 }).Safe()), options);
      assertStops(() => retryWith(onRoot, read('pin')), 'reads root.pin');
      assert.equal(retryWith(onRoot, read('id')).result, 7);
    });

    it('is stopped by a Map or a codec value that lacks a part', () => {
      const codecs = {
        Money: {
          is: (value) => value instanceof Money,
          encode: (money) => ({ ...money }),
          decode: ({ cents }) => new Money(cents),
        },
      };
      const fields = {
        id: 1,
        price: new Money(5),
        table: new Map(Object.entries({ cents: 1, b: 2 })),
      };
      const error = failure(fields, { codecs, omit: ['cents'] });
      assert.deepEqual([error.price, error.table], [new Money(), new Map([['b', 2]])]);
      const again = reload(
        failureOf(() => retryWith(error, undefined)),
        { codecs },
      );
      for (const restored of [error, again]) {
        for (const name of ['price', 'table'])
          assertStops(() => retryWith(restored, read(name)), `${name}, which was not saved whole`);
        assert.deepEqual(retryWith(restored, read('id')).table, new Map([['b', 2]]));
      }
    });

    it('is stopped in an object that an error in an earlier field holds too', () => {
      const error = failure({ first: undefined, user: { pin: 1 } }, { omit: ['pin'] });
      parent(error, 'Form').first = Object.assign(new Error(), { user: error.user });
      assertStops(() => retryWith(reload(error), read('user.pin')), 'reads user.pin');
    });

    it("never gets the job's value for one that the row overwrote", () => {
      const job = new Form({ apiKey: 'the real key' });
      const options = { refs: { job }, omit: ['apiKey'] };
      const row = job.Safe({ apiKey: 'a sandbox key' });
      assert.equal(reload(row, options).apiKey, undefined);
      assert.equal(snapshot(row, options).format, 2);
      const [overwritten, inherited] = [row, job.Safe()].map((safe) =>
        reload(failAfter(safe), options),
      );
      assert.equal(overwritten.apiKey, undefined);
      assertStops(() => retryWith(overwritten, read('apiKey')), 'reads apiKey');
      assert.equal(retryWith(overwritten, () => 1).apiKey, undefined);
      assert.equal(retryWith(inherited, read('apiKey')).result, 'the real key');
    });
  });

  describe(`lossy, for a ${kind} failure`, () => {
    const lossy = { lossy: true, args: true };
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    const values = {
      'is a function': () => {},
      'is a symbol': Symbol('a'),
      'is an instance of Readable': Readable.from([]),
      'is an instance of Money': new Money(1),
      'is an array with holes': Object.assign([], { 3: 1 }),
      'could not be read': proxy,
      'holds a value that is a function': new Set([1, () => {}]),
      'has a symbol among its keys': { [Symbol('a')]: 1 },
      'is an instance, and it is of another collection': new (setUp().Form)(),
    };
    for (const [fault, value] of Object.entries(values)) {
      it(`describes a value that ${fault}`, () => {
        const error = failure({ id: 1, value, inner: { id: 2, value } }, lossy);
        assertStops(() => retryWith(error, read('value')), `: it ${fault}`);
        assertStops(
          () => retryWith(error, read('inner.value')),
          'inner.value, which was not saved',
        );
        assert.equal(retryWith(error, read('inner.id')).result, 2);
      });
    }

    it('is named by the refusal without it, whose cause is the failure', () => {
      const errors = [{}, { run() {} }].map((fields) => failAfter(new Form(fields).Safe()));
      for (const target of [errors[1], errors]) {
        assertRefuses(() => snapshot(target), 'With { lossy: true } the rest is saved');
        assert.equal(failureOf(() => snapshot(target)).cause, errors[1]);
      }
    });

    it('covers arguments', () => {
      const { signal } = new AbortController();
      const error = failure({}, lossy, { signal, tries: 2 });
      assert.equal(retryWith(error, ({ tries }) => tries).result, 2);
      assertStops(() => retryWith(error, (options) => options.signal), 'reads args[0].signal');
      for (const [argument, omit] of [
        [signal, []],
        [3, ['age']],
      ]) {
        const whole = failure({ age: 3 }, { ...lossy, omit }, argument);
        assertStops(() => retryWith(whole, () => 1), 'cannot be retried without args[0]');
        assert.equal(retryWith(whole, (given) => given, 4).result, 4);
      }
    });

    it('covers a root, props and fields that are hidden or have a symbol as their key', () => {
      const row = Form.call(Object.assign(new Map(), { id: 1 })).Safe();
      Object.defineProperty(row, 'log', { value() {} });
      setProps(row, { span: new Money(1) });
      const error = reload(failAfter(row), lossy);
      assertStops(() => retryWith(error, read('size')), 'it belongs to the root');
      const readSpan = function () {
        return getProps(parent(this)).span;
      };
      assertStops(() => retryWith(error, readSpan), 'span, which was not saved');
      const copy = function () {
        return extract(this);
      };
      assert.deepEqual(retryWith(error, copy).result, { id: 1 });

      const key = Symbol('key');
      const marked = failure({ [key]: 1 }, { lossy: true });
      assertStops(() => retryWith(marked, () => 1), "may read ['Symbol(key)']");
      parent(marked)[key] = 2;
      assert.equal(retryWith(marked, () => 1).result, 1);
    });

    it('covers a getter that throws, and a root that its codec gives only in part', () => {
      const error = failAfter(new Form({ id: 1 }).Safe());
      Object.defineProperty(parent(error), 'late', { enumerable: true, get: assert.fail });
      assertStops(() => retryWith(reload(error, lossy), read('late')), 'it could not be read');

      const codecs = {
        Money: { is: () => true, encode: (money) => ({ ...money }), decode: () => new Money() },
      };
      const onMoney = reload(failAfter(Form.call(new Money(1)).Safe()), {
        codecs,
        omit: ['cents'],
      });
      assertStops(() => retryWith(onMoney, () => 1), 'may read root, which was not saved whole');
    });

    it('keeps replay from running a constructor without a value', () => {
      const saved = snapshot(new Form({ run() {} }), lossy);
      assertRefuses(() => replay(saved, types), 'cannot be replayed without args[0].run');
    });

    it('leaves the format alone if nothing is lost', () => {
      assert.equal(snapshot(new Form({ id: 1 }), { ...lossy, omit: ['pin'] }).format, 1);
    });
  });

  describe(`guarded, for the ${kind} steps after a retry`, () => {
    it('stops a read, through any number of snapshots', () => {
      const row = retryWith(withoutPassword(), read('id'));
      for (const one of [row, reload(row), reload(reload(row))]) {
        assertStops(() => one.After(({ password }) => password), '[ Form.Safe.Last.After ] reads');
        assert.equal(one.After(({ id }) => id).after, 1);
      }
    });

    it('only runs the action for any other row', () => {
      assert.equal(
        guarded(new Form(), () => 5),
        5,
      );
      assertRefuses(() => guarded(new Form(), 5), 'should be a function, not 5');
    });

    if (!config.flat) return;
    it('knows a field that was deleted under guard', () => {
      const row = retryWith(withoutPassword(), function () {
        delete this.password;
      });
      for (const one of [row, reload(row)])
        assert.deepEqual(one.After((self) => ({ ...self })).after, { id: 1, result: undefined });
    });
  });
}

it('a flat row behind a Proxy is saved with its fields', () => {
  const types = createTypesCollection({ flat: true });
  const Row = types.define('Row', function () {
    Object.assign(this, { id: 1, pin: 'tulip' });
  });
  Row.define('Safe').define('Stored', assert.fail);
  const row = new Proxy(new Row().Safe(), {});
  const saved = snapshot([row, failureOf(() => row.Stored())], { lossy: true, omit: ['pin'] });
  const [again, failure] = restore(saved, types);
  assert.deepEqual([{ ...again }, { ...parent(failure) }], [{ id: 1 }, { id: 1 }]);
});
