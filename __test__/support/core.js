'use strict';

const assert = require('node:assert/strict');
const { createTypesCollection } = require('mnemonica');

/** A handler that copies its argument's fields. */
const assigning = () =>
  function (fields) {
    Object.assign(this, fields);
  };

/** A handler that throws its argument, if it is given one. */
const throwing = () =>
  function (...thrown) {
    if (thrown.length > 0) throw thrown[0];
  };

/** A new collection with Order, Order.Paid and Order.Paid.Sent, and one instance of each. */
function shop(config) {
  const types = createTypesCollection(config);
  const Order = types.define('Order', assigning());
  const Paid = Order.define('Paid', assigning());
  const Sent = Paid.define('Sent', assigning());
  const order = new Order({ item: 'tea', state: 'new' });
  const paid = new order.Paid({ sum: 5, state: 'paid' });
  const sent = new paid.Sent({ by: 'post' });
  return { types, Order, Paid, Sent, order, paid, sent };
}

function caught(action) {
  try {
    action();
  } catch (thrown) {
    return thrown;
  }
  assert.fail('nothing was thrown');
}

const rejection = (promise) =>
  promise.then(
    () => assert.fail('nothing was rejected'),
    (reason) => reason,
  );

function assertRefused(action, errorClass, message) {
  const error = caught(action);
  assert.ok(error instanceof errorClass, `expected ${errorClass.name}, got ${error?.stack}`);
  if (typeof message === 'string') assert.equal(error.message, message);
  else if (message) assert.match(error.message, message);
}

module.exports = { assigning, throwing, shop, caught, rejection, assertRefused };
