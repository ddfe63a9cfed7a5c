'use strict';

// Errors and near-plain objects as values.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { describe, it } = require('node:test');
const vm = require('node:vm');
const { errors, utils } = require('mnemonica');
const { root, runNode } = require('../support/consumer.js');
const { assertRefuses, carry, createTypes, failureOf } = require('../support/lineage.js');

const { types, Form } = createTypes();
const carried = (value, options) => carry(new Form({ value }), types, options).value;
const formatOf = (value) => utils.snapshot(new Form({ value })).format;

class Declined extends RangeError {
  get name() {
    return 'Declined';
  }
  get code() {
    return 402;
  }
}

describe('an error returns as its nearest built-in class', () => {
  const cases = [
    [new Declined('no', { cause: new Declined('funds') }), RangeError],
    [new AggregateError([new TypeError('a'), 5], 'both'), AggregateError],
    [new DOMException('late', 'TimeoutError'), DOMException],
    [new errors.WRONG_HOOK_TYPE('x'), Error],
    [failureOf(() => fs.readFileSync(`${__filename}.missing`)), Error],
    [failureOf(() => fs.readFileSync({})), TypeError],
    [failureOf(() => new URL('no url')), TypeError],
    [failureOf(() => assert.equal(1, 2)), Error],
    [vm.runInNewContext('new (class Far extends URIError {})("far")'), URIError],
    [Object.create(Error.prototype, { message: { value: 'old' }, name: { value: 'Old' } }), Error],
  ];
  for (const [error, Class] of cases) {
    it(`${error.name}: ${error.message.slice(0, 20).split('\n')[0]}`, () => {
      const arrived = carried(error);
      assert.equal(Object.getPrototypeOf(arrived), Class.prototype);
      for (const key of ['name', 'message', 'stack', 'code', 'errors', ...Object.keys(error)])
        assert.deepEqual(arrived[key], error[key], key);
      assert.equal(arrived.cause?.name, error.cause?.name);
      assert.deepEqual(Object.keys(arrived), Object.keys(error));
    });
  }
});

it('an error keeps hidden data, and loses the workings of its class', () => {
  const error = Object.defineProperties(new Error(), {
    issues: { value: [1] },
    _state: { value: 1 },
    format: { value() {} },
    [Symbol('mark')]: { value: 1, enumerable: true },
  });
  assert.deepEqual(Reflect.ownKeys(carried(error)), ['stack', 'issues']);
  assert.deepEqual(Object.keys(carried(error)), []);
});

it("an error's stack and message keep their order, listing and values, whatever those are", () => {
  const described = (error) =>
    Reflect.ownKeys(error).map((key) => [key, error[key], Object.keys(error).includes(key)]);
  const withoutMessage = Object.assign(new Error(), { code: 1 });
  const withMessageFirst = new Error('first');
  delete withMessageFirst.stack;
  Object.defineProperty(withMessageFirst, 'stack', { value: 'late', configurable: true });
  for (const error of [
    new TypeError(''),
    new RangeError('a NUL \0 in both'),
    Object.assign(new Error('a'), { stack: ['a list'], message: { of: new Date(0) }, code: 1 }),
    withoutMessage,
    withMessageFirst,
  ])
    assert.deepEqual(described(carried(error)), described(error));
});

describe('what cannot travel in an error', () => {
  const config = { url: '/pay', adapter() {} };
  const error = Object.assign(new Error('refused'), { config, socket: new WeakMap() });
  Object.defineProperty(error, 'body', { enumerable: true, get: () => assert.fail() });
  config.error = error;

  it('leaves a note in its place', () => {
    const arrived = carried(error);
    assert.deepEqual(
      { ...arrived },
      {
        config: { url: '/pay', adapter: '[not saved: it is a function]', error: arrived },
        socket: '[not saved: it is an instance of WeakMap]',
        body: '[not saved: it could not be read]',
      },
    );
  });

  it('is still refused outside the error', () => {
    assertRefuses(() => carried([error, config]), 'fields.value[1].adapter is a function');
    const [first, second] = carried([error, error]);
    assert.equal(first, second);
  });
});

it('what exception() made travels as the error that it wraps', () => {
  const error = new RangeError('far');
  assert.deepEqual(carried(new Form().exception(error)), error);
});

it("a regular expression's match travels", () => {
  for (const match of [/(?<digit>\d)(x)?/d.exec('a1'), 'a1'.match(/\d/)])
    assert.deepEqual(carried(match), match);
  assert.equal(carried(/a/.exec('a'), { omit: ['input'] }).input, undefined);
});

it('an object on an empty prototype travels without it', () => {
  const query = Object.assign(Object.create(Object.create(null)), { page: '1' });
  assert.deepEqual(carried(query), Object.assign(Object.create(null), { page: '1' }));
  assert.deepEqual(carried(Object.assign(Object.create({}), { a: 1 })), { a: 1 });
});

it('a snapshot is of format 2 only if it needs to be', () => {
  const old = [new (class extends TypeError {})('a'), Object.create(Object.create(null))];
  assert.equal(formatOf(old), 1);
  assert.deepEqual(
    [new Declined(), new AggregateError([]), /a/.exec('a')].map(formatOf),
    [2, 2, 2],
  );
});

it('all of it works under --frozen-intrinsics', async () => {
  const program = `
    const assert = require('node:assert/strict');
    const { createTypesCollection, utils } = require('mnemonica');
    const value = {
      toString: 1, constructor: 2, date: new Date(1), map: new Map([[1, new Set([/a/])]]),
      bytes: [new Uint8Array(1), Buffer.from('a')], match: /(?<a>a)/.exec('a'),
      errors: [new RangeError('far', { cause: 1 }), new AggregateError([1], 'all')],
    };
    for (const flat of [false, true]) {
      const types = createTypesCollection({ flat });
      const Row = types.define('Row', function (value) { this.value = value; });
      Row.define('Read', function (file) { this.size = require('node:fs').statSync(file).size; });
      try {
        new Row(value).Read({});
      } catch (error) {
        const saved = JSON.parse(JSON.stringify(utils.snapshot(error, { args: true })));
        for (const load of [utils.restore, utils.replay]) {
          const again = load(saved, types);
          assert.deepEqual(utils.retry(again, '.').value, value);
          console.log(again instanceof TypeError, again.code);
        }
      }
    }`;
  const { output } = await runNode(root, ['--frozen-intrinsics', '--no-warnings', '-e', program]);
  assert.equal(output, 'true ERR_INVALID_ARG_TYPE\n'.repeat(4));
});

describe('an error travels, and is restored, although it holds', () => {
  const other = createTypes();
  const failing = (scope, name) =>
    scope.define(name, function () {
      throw new RangeError('inner');
    });
  const [Far, Near] = [failing(other.types, 'Far'), failing(types, 'Near')];
  const Misplaced = Form.define('Misplaced');
  const Vault = types.define(
    'Vault',
    class {
      #key = 1;
      id = this.#key;
    },
  );
  const causeOf = (cause) => carried(new Error('outer', { cause }), { args: true }).cause;

  it('a failure of another collection, or one that strictChain refused', () => {
    const cause = causeOf(failureOf(() => new Far()));
    assert.ok(cause instanceof RangeError && !utils.isFailure(cause));
    assert.equal(cause.message, 'inner');
    assert.match(causeOf(failureOf(() => Misplaced.call({}))).message, /should inherit from/);
  });

  it('a failure whose step took a function', () => {
    const cause = causeOf(failureOf(() => new Near(() => {})));
    assert.ok(cause instanceof Near);
    assertRefuses(() => utils.retry(cause), 'args[0], which was not saved: it is a function');
  });

  it('an instance with a function, or with a private member', () => {
    const form = new Form({ id: 1, run() {} });
    assert.ok(causeOf(form) instanceof Form);
    assert.deepEqual([{ ...causeOf(form) }, causeOf(new Vault())], [{ id: 1 }, { id: 1 }]);
    assertRefuses(() => carried([new Error('', { cause: form }), form]), 'run is a function');
  });

  it('an object of any class, which arrives as JSON would have it', () => {
    class Item {
      path = 'mail';
      check() {}
      when = { toJSON: () => 'noon' };
    }
    const ring = new Item();
    ring.ring = ring;
    assert.deepEqual(causeOf([new Item(), ring, { [Symbol('a')]: 1, b: 2 }]), [
      { path: 'mail', when: 'noon' },
      '[not saved: it is an instance of Item]',
      { b: 2 },
    ]);
  });
});
