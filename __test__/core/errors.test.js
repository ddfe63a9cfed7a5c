'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { inspect, types: kinds } = require('node:util');
const {
  ErrorMessages,
  createTypesCollection,
  defineStackCleaner,
  errors,
  getProps,
  utils,
} = require('mnemonica');
const { assertRefused, caught, shop, throwing } = require('../support/core.js');

test('every error class extends the base, and starts its message with its title', () => {
  for (const [name, title] of Object.entries(ErrorMessages)) {
    const error = new errors[name]('detail');
    assert.ok(error instanceof errors.BASE_MNEMONICA_ERROR && error instanceof Error);
    assert.deepEqual([error.message, new errors[name]().message], [`${title} : detail`, title]);
    assert.match(error.BaseStack, /errors\.test\.js/);
  }
});

test('the stack of an errored instance shows creation, cause and definition', () => {
  const { Order, order } = shop();
  (function whereDefined() {
    Order.define('Bad', function whereThrown() {
      throw new TypeError('spilt');
    });
  })();
  const error = caught(function whereCreated() {
    order.Bad();
  });
  const sections =
    /^\n<-- creation of \[ Bad \] traced -->[^<]*whereCreated[^]*<-- with the following error -->\nTypeError: spilt\n.*whereThrown[^]*<-- of constructor definitions stack -->\nDefinition of \[ Bad \] made at:[^]*whereDefined/;
  assert.match(Object.getOwnPropertyDescriptor(error, 'stack').value, sections);
  assert.match(inspect(error), /TypeError: spilt/);
  assert.deepEqual([String(error), kinds.isNativeError(error)], ['TypeError: spilt', true]);
});

test('an errored instance knows its step, and nothing that the handler half did', () => {
  const { Order, order } = shop();
  const cause = Object.assign(new Error('no'), { code: 'E_NO' });
  Order.define('Bad', function () {
    this.half = 1;
    throw cause;
  });
  const error = caught(() => order.Bad(1, 2));
  assert.ok(error.originalError === cause && error.parent() === order && error.__self__ === error);
  assert.deepEqual(
    [error.code, error.half, error.args, getProps(error).__args__],
    ['E_NO', undefined, [1, 2], [1, 2]],
  );
  assert.deepEqual(
    [error.extract(), utils.extract(error)],
    [order.extract(), { code: 'E_NO', ...order.extract() }],
  );
  assert.deepEqual([error.parse().name, utils.parse(error).name], ['Bad', 'Bad']);
  assert.deepEqual(Object.keys(utils.collectConstructors(error)), [
    'Bad',
    'Order',
    'Mnemonica',
    'Mnemosyne',
  ]);
  assert.deepEqual(Object.keys(cause), ['code']);
});

test('an error whose getters read private state keeps working', () => {
  class Refusal extends Error {
    #status = 403;
    get status() {
      return this.#status;
    }
  }
  const { Order, order } = shop();
  Order.define('Bad', throwing());
  assert.equal(caught(() => order.Bad(new Refusal())).status, 403);
  const aborted = caught(() => order.Bad(new DOMException('stop', 'AbortError')));
  assert.deepEqual([aborted.name, aborted.message, aborted.code], ['AbortError', 'stop', 20]);
});

test('a failure passes through the constructors around it', () => {
  const { Order, order } = shop();
  const Inner = Order.define('Inner', throwing());
  const Outer = Order.define('Outer', function () {
    order.Inner(new Error('deep'));
  });
  const error = caught(() => order.Outer());
  assert.deepEqual(
    [error instanceof Inner, error instanceof Outer, error.message, error.reasons.length],
    [true, false, 'deep', 2],
  );
});

test('a handler that returns something else is refused', () => {
  const { Order, order } = shop();
  Order.define('Odd', (result) => result);
  Order.define('Nameless', function () {
    this.constructor = undefined;
  });
  const { WRONG_MODIFICATION_PATTERN: PATTERN } = errors;
  assertRefused(() => order.Odd({}), PATTERN, /should inherit from mnemonica instance$/);
  assertRefused(() => order.Odd(order), PATTERN, /should inherit from Odd but got Order$/);
  assertRefused(() => order.Nameless(), PATTERN, /should inherit from mnemonica instance$/);
  assert.equal(order.Odd(5).item, 'tea');
});

test('exception and defineStackCleaner refuse the wrong thing', () => {
  const { order } = shop();
  const error = caught(() => order.exception('text', 1));
  assert.ok(error instanceof errors.WRONG_ARGUMENTS_USED && error.instance === order);
  assert.deepEqual([error.error, error.args], ['text', [1]]);
  assertRefused(() => defineStackCleaner('text'), errors.WRONG_STACK_CLEANER);
});

test('a method of the error’s class sees what was written on the errored instance', () => {
  class Declined extends Error {
    toJSON() {
      return { status: this.status };
    }
  }
  const Charge = createTypesCollection().define('Charge', throwing());
  const errored = Object.assign(
    caught(() => new Charge(new Declined())),
    { status: 402 },
  );
  assert.equal(JSON.stringify(errored), '{"status":402}');
});
