'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const mnemonica = require('mnemonica');
const { assertRefused, assigning, caught, shop, throwing } = require('../support/core.js');

// What 1.3.1 added.

const { define, errors, getProps, lazy, lookup, utils } = mnemonica;

test('lazy takes its handler from a getter, with or without a name', () => {
  const { types, Order, order } = shop();
  assert.equal(
    lazy(() => class LazyRoot {}),
    lookup('LazyRoot'),
  );
  assert.equal(types.lazy('Named', assigning, { strictChain: false }).config.strictChain, false);
  Order.lazy('Wrapped', assigning);
  Order.lazy(
    () =>
      class Boxed {
        size = 1;
      },
  );
  assert.deepEqual([order.Wrapped({ a: 1 }).a, order.Boxed().size], [1, 1]);
  assertRefused(() => Order.lazy('Bad'), errors.HANDLER_MUST_BE_A_FUNCTION);
  assertRefused(() => Order.lazy('Paid', assigning), errors.ALREADY_DECLARED);
});

test('decorate on a type or a collection defines there', () => {
  const { types, Order } = shop();
  assert.equal(Order.decorate({ submitStack: true })(class Boxed {}), types.lookup('Order.Boxed'));
  assert.equal(types.decorate()(class Bill {}), types.Bill);
  assert.equal(Order.Boxed.config.submitStack, true);
});

test('the free functions take a source first, or as this', () => {
  const { types, Order, Paid } = shop();
  assert.deepEqual(
    [
      define(types, 'Bill'),
      define(Order, 'Held'),
      lazy(Order, 'Late', assigning),
      define.call(types, 'Memo'),
    ],
    [types.Bill, Order.Held, Order.Late, types.Memo],
  );
  assert.deepEqual(
    [lookup(types, 'Order.Paid'), lookup(Order, 'Paid'), lookup.call(types, 'Order')],
    [Paid, Paid, Order],
  );
  assert.equal(
    mnemonica.mnemonica.define('Chained').define('Link').lookup('Chained'),
    lookup('Chained'),
  );
});

test('a lookup on a type falls back to the root, until a subtype has the name', () => {
  const { types, Paid } = shop();
  const Bill = types.define('Bill');
  assert.equal(Paid.lookup('Bill'), Bill);
  const Own = Paid.define('Bill');
  assert.equal(Paid.lookup('Bill'), Own);
});

test('the instance methods exist as utilities', () => {
  const { Order, order, paid } = shop();
  const other = new Order();
  assert.ok(
    utils.clone(paid).parent() === order &&
      utils.fork(paid)().parent() === order &&
      utils.fork(paid).call(other).parent() === other,
  );
  assert.deepEqual([utils.fork(paid)({ sum: 8 }).sum, utils.sibling(paid).Order], [8, Order]);
});

test('a dotted path in parent must match step by step', () => {
  const { order, paid, sent } = shop({ strictChain: false });
  const again = sent.Paid();
  const leaf = again.Sent();
  assert.ok(
    utils.parent(leaf, 'Paid') === again &&
      utils.parent(leaf, 'Order.Paid') === paid &&
      utils.parent(leaf, 'Sent / Paid') === again,
  );
  assert.ok(utils.parent(leaf, 'Order.Sent') === undefined && leaf.parent('Order') === order);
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
