'use strict';

const assert = require('node:assert/strict');
const { it } = require('node:test');
const { createTypesCollection } = require('mnemonica');

it('a tool that reads every getter of the chain does not run the handler through `clone`', () => {
  let runs = 0;
  const Order = createTypesCollection().define('Order', function () {
    runs++;
  });
  const order = new Order();
  const read = [];
  for (let holder = order; holder !== Object.prototype; holder = Object.getPrototypeOf(holder))
    for (const key of Object.getOwnPropertyNames(holder)) read.push([key, order[key]]);

  assert.deepEqual([runs, read.find(([key]) => key === 'clone')], [1, ['clone', undefined]]);
  assert.ok(order.clone instanceof Order);
});
