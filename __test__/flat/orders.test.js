'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { createTypesCollection, utils } = require('mnemonica');

const KEPT = 256;

/** Gives a function that takes a row through two of 17 steps, chosen by number, and then `Last`. */
function runner() {
  const Row = createTypesCollection({ flat: true, strictChain: false }).define('Row');
  for (let i = 0; i < 17; i++) for (const name of ['First', 'Second']) Row.define(name + i);
  Row.define('Last', function () {
    this.isDone = true;
  });
  return (order) => new Row()[`First${order % 17}`]()[`Second${Math.floor(order / 17)}`]().Last();
}

test('equal runs stay equal while fewer than 256 other orders come between them', () => {
  const run = runner();
  const first = run(0);
  for (const start of [1, 30]) {
    for (let order = start; order < start + KEPT - 1; order++) run(order);
    assert.deepStrictEqual(run(0), first);
  }
});

test('an order that was dropped works as before, and is shared again', () => {
  const run = runner();
  const first = run(0);
  for (let order = 1; order <= KEPT; order++) run(order);
  const again = run(0);
  assert.notEqual(Object.getPrototypeOf(again), Object.getPrototypeOf(first));
  assert.deepStrictEqual(utils.extract(again), { isDone: true });
  assert.deepStrictEqual(run(0), again);
});
