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
  const { WRONG_MODIFICATION_PATTERN: PATTERN } = errors;
  assertRefused(() => order.Odd({}), PATTERN, /should inherit from mnemonica instance$/);
  assertRefused(() => order.Odd(order), PATTERN, /should inherit from Odd but got Order$/);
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

test('error classes have primitive names', () => {
  for (const [name, errorClass] of Object.entries(errors)) assert.equal(errorClass.name, name);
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

test('FLOW_CHECKER_REDEFINITION is exported', () => {
  assert.ok(new errors.FLOW_CHECKER_REDEFINITION() instanceof errors.BASE_MNEMONICA_ERROR);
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

test('a line goes if any stack cleaner matches, whatever its flags', () => {
  const { Order, order } = shop();
  Order.define('Bad', throwing());
  for (const pattern of [/noiseOne/g, /noiseTwo/y, /NOISEONE/i]) defineStackCleaner(pattern);
  const cause = Object.assign(new Error('x'), {
    stack: 'Error: x\n at noiseOne\n at noiseOne\n at signal\n at noiseTwo\n at noiseTwo',
  });
  assert.match(caught(() => order.Bad(cause)).stack, /error -->\nError: x\n at signal\n\n/);
});
