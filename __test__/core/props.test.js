'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { errors, getProps, setProps, utils } = require('mnemonica');
const { assertRefused, caught, shop, throwing } = require('../support/core.js');

test('getProps(this) and this.Sub work during construction', () => {
  const { Order, order } = shop();
  const look = (self) =>
    Object.assign(self, { args: getProps(self).__args__, inner: self.Inner() });
  Order.define(function Plain() {
    look(this);
  }).define('Inner');
  Order.define(
    class Classy {
      constructor() {
        look(this);
      }
    },
  ).define('Inner');
  for (const [made, value] of [
    [order.Plain(1), 1],
    [order.Classy(2), 2],
    [order.Classy(3), 3],
  ]) {
    assert.deepEqual([made.args, made.inner.parent() === made], [[value], true]);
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

test('setProps accumulates', () => {
  const { order, paid } = shop();
  setProps(order, { a: 1, b: 1 });
  setProps(order, { b: 2 });
  assert.deepEqual([{ ...getProps(order) }, { ...getProps(paid) }], [{ a: 1, b: 2 }, {}]);
});

test('getProps gives the details of an error', () => {
  const { Order, order } = shop();
  Order.define('Bad', throwing());
  const cause = new Error('x');
  const raised = getProps(new utils.exception(order, cause, 1));
  assert.ok(raised.originalError === cause && raised.instance === order && raised.args[0] === 1);
  const failed = getProps(caught(() => order.Bad(cause)));
  assert.deepEqual(
    [failed.originalError, failed.args, failed.reasons, utils.parse(failed.instance).name],
    [cause, [cause], [cause], 'Bad'],
  );
  assert.deepEqual(getProps(caught(() => utils.exception(order, 'text'))), {
    instance: order,
    error: 'text',
    args: [],
  });
});

test('an instance shows its internal properties, never enumerably', () => {
  const { types, Paid, order, paid } = shop();
  assert.ok(
    paid.__type__ === Paid &&
      paid.__parent__ === order &&
      paid.__collection__ === types &&
      paid.__subtypes__ === Paid.subtypes,
  );
  assert.deepEqual(paid.__args__, [{ sum: 5, state: 'paid' }]);
  assert.deepEqual(Object.keys(paid.extract()), ['sum', 'state', 'item']);
});
