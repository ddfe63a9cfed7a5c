'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { errors, registerHook } = require('mnemonica');
const { assertRefused, caught, shop, throwing } = require('../support/core.js');

test('hooks get the data of the step, with their owner as this', () => {
  const { types, Paid, order } = shop();
  const calls = [];
  function hook(data) {
    calls.push([this, data]);
  }
  types.registerHook('preCreation', hook);
  registerHook(Paid, 'postCreation', hook);
  const paid = order.Paid({ sum: 1 });
  assert.deepEqual(
    calls.map(([owner]) => owner),
    [types, Paid],
  );
  for (const [, data] of calls) {
    assert.ok(data.type === Paid && data.existentInstance === order);
    assert.deepEqual([data.TypeName, data.args], ['Paid', [{ sum: 1 }]]);
  }
  assert.ok(!('inheritedInstance' in calls[0][1]) && calls[1][1].inheritedInstance === paid);
});

test("a type's hooks hear of that type alone, once each, in order", () => {
  const { Paid, Order } = shop();
  const log = [];
  const first = () => log.push('first');
  for (const hook of [first, () => log.push('second'), first])
    Paid.registerHook('postCreation', hook);
  new Order().Paid().Sent();
  assert.deepEqual(log, ['first', 'second']);
});

test('a preCreation hook can change the arguments, or stop the construction', () => {
  const { Paid, order } = shop();
  Paid.registerHook('preCreation', ({ args }) => {
    if (args.length === 0) throw 'no sum';
    args[0] = { sum: args[0] };
  });
  assert.equal(order.Paid(3).sum, 3);
  assert.equal(
    caught(() => order.Paid()),
    'no sum',
  );
});

test('throwModificationError fails the step from any phase', () => {
  for (const phase of ['preCreation', 'postCreation']) {
    const { Paid, order } = shop();
    const heard = [];
    Paid.registerHook(phase, (data) => data.throwModificationError(new RangeError('vetoed')));
    Paid.registerHook('creationError', (data) => heard.push(data.inheritedInstance));
    const error = caught(() => order.Paid());
    assert.ok(error instanceof RangeError && error instanceof Paid && heard[0] === error);
    Paid.registerHook('creationError', () => true);
    assert.equal(order.Paid().message, 'vetoed');
  }
});

test('an error hook that throws a modification error is not called again', () => {
  const { Order, order } = shop();
  const Bad = Order.define('Bad', throwing());
  Bad.registerHook('creationError', (data) => data.throwModificationError(new Error('second')));
  assert.equal(caught(() => order.Bad(new Error('first'))).message, 'second');
});

test('invokeHook runs the hooks of one owner and gives their results', () => {
  const { types, Paid } = shop();
  types.registerHook('preCreation', (data) => `${data.TypeName} ${data.args}`);
  Paid.registerHook('preCreation', () => 'type');
  assert.deepEqual(types.invokeHook('preCreation', { type: Paid, args: [1] }), new Set(['Paid 1']));
  assert.deepEqual(Paid.invokeHook('postCreation', { type: Paid }), new Set());
});

test('hooks lists the hooks, and can remove one', () => {
  const { Paid, order } = shop();
  const log = [];
  const [kept, removed] = [() => log.push('kept'), () => log.push('removed')];
  assert.deepEqual(Object.keys(Paid.hooks), []);
  for (const hook of [removed, kept]) Paid.registerHook('preCreation', hook);
  assert.deepEqual([Paid.hooks.preCreation, Paid.hooks.preCreation.size], [[removed, kept], 2]);
  assert.equal(Paid.hooks.preCreation.delete(removed), true);
  order.Paid();
  assert.deepEqual([log, Paid.hooks.preCreation.has(removed)], [['kept'], false]);
});

test('a wrong registration is refused by cause', () => {
  const { types } = shop();
  assertRefused(
    () => types.registerHook('onSunday', () => {}),
    errors.WRONG_HOOK_TYPE,
    'this hook type does not exist',
  );
  assertRefused(() => types.registerHook(undefined, () => {}), errors.WRONG_HOOK_TYPE);
  assertRefused(() => types.registerHook('preCreation'), errors.MISSING_HOOK_CALLBACK);
  assertRefused(() => types.registerFlowChecker(), errors.MISSING_CALLBACK_ARGUMENT);
  assertRefused(() => types.invokeHook('preCreation'), errors.WRONG_ARGUMENTS_USED);
  assertRefused(() => registerHook({}, 'preCreation', () => {}), errors.WRONG_ARGUMENTS_USED);
});

test('a creationError hook that returns true makes the error the result', async () => {
  const { types, Order, order } = shop();
  Order.define('Now', throwing());
  Order.define('Later', async (error) => {
    throw error;
  });
  types.registerHook('creationError', () => true);
  for (const result of [order.Now(new RangeError('x')), await order.Later(new RangeError('x'))]) {
    assert.ok(result instanceof RangeError && result instanceof Order);
  }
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

test('hook data has the older names too', () => {
  const { Paid, order } = shop();
  const seen = [];
  for (const phase of ['preCreation', 'postCreation'])
    Paid.registerHook(phase, (data) =>
      seen.push([data.argumentsOfTypeModificator, data.instanceUsedForInheritance === order]),
    );
  order.Paid({ sum: 1 });
  assert.deepEqual(seen, [
    [[{ sum: 1 }], true],
    [[{ sum: 1 }], true],
  ]);
});
