'use strict';

// A type that is used often gets generated code, which must not show.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { USES_WHEN_HOT } = require('../../lib/support/generate.js');
const { shop } = require('../support/core.js');
const { play, succeed } = require('../support/hazards.js');
const { root } = require('../support/consumer.js');

const OFTEN = USES_WHEN_HOT + 10;
const wide = () => Object.fromEntries(Array.from({ length: 20 }, (_, i) => [`field ${i}`, i]));

test('a parent with other keys than the usual ones is copied as exactly', () => {
  const { Order } = shop({ flat: true });
  const copy = (fields) => ({ ...new Order(fields).Paid() });
  const { 'field 0': first, ...fewer } = wide();
  for (let i = 0; i < OFTEN; i++) copy(wide());
  for (const fields of [
    wide(),
    fewer,
    { ...fewer, 'field 0': first },
    { ...wide(), [Symbol('mark')]: 1 },
  ]) {
    assert.deepEqual(copy(fields), fields);
    assert.deepEqual(Reflect.ownKeys(copy(fields)), Reflect.ownKeys(fields));
  }
});

for (const flat of [true, false]) {
  test(`a change of a member reaches the next instance of a busy type; flat: ${flat}`, () => {
    const { Paid, order } = shop({ flat });
    const afterMany = (change) => {
      for (let i = 0; i < OFTEN; i++) order.Paid();
      change(Paid.prototype);
      return order.Paid().label;
    };
    const labels = [
      afterMany((prototype) => (prototype.label = 'added')),
      afterMany((prototype) => (prototype.label = 'changed')),
      afterMany((prototype) => Object.defineProperty(prototype, 'label', { get: () => 'got' })),
      afterMany((prototype) => delete prototype.label),
    ];
    assert.deepEqual(labels, ['added', 'changed', 'got', undefined]);
  });
}

test('the instances of a class, and their children, stay equal however many there are', () => {
  const { Order } = shop({ flat: true });
  Order.define(
    class Packed {
      box = 1;
    },
  ).define('Labelled');
  const make = () => new Order({ item: 'tea' }).Packed().Labelled();
  const first = make();
  for (let i = 0; i < OFTEN; i++) assert.deepStrictEqual(make(), first);
});

test('flat steps work where code cannot be generated and the intrinsics are frozen', async () => {
  const program = `
    const { Order } = require('./__test__/support/core.js').shop({ flat: true });
    let paid;
    for (let i = 0; i < ${OFTEN}; i++) paid = new Order({ ...${JSON.stringify(wide())}, toString: 1 }).Paid();
    console.log(Object.keys(paid).length);`;
  const flags = ['--disallow-code-generation-from-strings', '--frozen-intrinsics'];
  assert.equal(await succeed(root, [...flags, '-e', program]), '21\n');
});

test('keys that never repeat do not grow memory', async () => {
  const { fieldsEach, bytesEach } = await play('flat.js', 'freshKeys');
  assert.equal(fieldsEach, 14);
  // Less than one of a row's twelve keys, and well above the noise.
  assert.ok(bytesEach < 32, `${bytesEach} bytes stayed for each row`);
});

test('steps in orders that never repeat do not grow memory', async () => {
  const { sum, bytesEach } = await play('flat.js', 'freshOrders');
  assert.equal(sum, 45);
  // The layers of one step take about 2 kB.
  assert.ok(bytesEach < 200, `${bytesEach} bytes stayed for each step`);
});
