'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const mnemonica = require('mnemonica');
const { assertRefused, shop } = require('../support/core.js');

const { MNEMONICA, MNEMOSYNE, SymbolConfig, createTypesCollection, defaultTypes } = mnemonica;
const nameOf = (collection) => collection[SymbolConfig].name;

test('a collection has the name it is given, or else a number', () => {
  const configs = [undefined, { name: 'billing' }, { name: 5 }, { name: '' }];
  assert.deepEqual([defaultTypes, ...configs.map((it) => createTypesCollection(it))].map(nameOf), [
    'defaultTypes',
    'collection_1',
    'billing',
    'collection_2',
    'collection_3',
  ]);
  const namespace = mnemonica.createNamespace('office');
  assert.equal(nameOf(createTypesCollection(namespace, { name: 'post' })), 'post');
});

test("a collection's name reaches neither its types nor their instances", () => {
  const { types, Order, order } = shop({ name: 'billing', submitStack: true });
  assert.deepEqual(
    [Order.name, Order.config.name, Order.config.submitStack, order.name],
    ['Order', undefined, true, undefined],
  );
  assert.deepEqual(Object.keys(types), ['Order']);
});

test('the two markers of a collection lead to it, and are not listed', () => {
  const { types, Order, Sent } = shop();
  for (const marker of [MNEMONICA, MNEMOSYNE]) {
    for (const Type of [Order, Sent]) assert.equal(Type.collection[marker], types);
    assert.equal(defaultTypes[marker], defaultTypes);
    assert.ok(marker in types);
    for (const key in types) assert.notEqual(key, marker);
    assertRefused(() => (types[marker] = class {}), mnemonica.errors.WRONG_TYPE_DEFINITION);
  }
  assert.equal(types.subtypes[MNEMOSYNE], types);
  assert.equal(Order.subtypes[MNEMOSYNE], undefined);
});

test('an instance is `instanceof` the collections of its steps', async () => {
  const { types, sent } = shop();
  const other = createTypesCollection();
  const Slow = other.define('Slow', async function () {
    return this;
  });
  const memberships = (value) => [value instanceof types, value instanceof other];
  assert.deepEqual(memberships(sent), [true, false]);
  assert.deepEqual(memberships(new Slow()), [false, true]);
  assert.deepEqual(memberships(await Slow.call(sent)), [true, true]);
  for (const stranger of [{}, null, 5]) assert.deepEqual(memberships(stranger), [false, false]);
});
