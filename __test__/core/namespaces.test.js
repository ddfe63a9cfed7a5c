'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const mnemonica = require('mnemonica');
const { assertRefused, caught, shop, throwing } = require('../support/core.js');

const {
  SymbolConfig,
  createNamespace,
  createTypesCollection,
  defaultNamespace,
  errors,
  namespaces,
} = mnemonica;

test('collections belong to the default namespace unless they are given another', () => {
  const office = createNamespace('office', 'where paper lives');
  assert.deepEqual(
    [namespaces.get('office'), office.name, office.description],
    [office, 'office', 'where paper lives'],
  );
  assert.equal(namespaces.get(mnemonica.SymbolDefaultNamespace), defaultNamespace);
  assert.ok(
    shop().sent.__namespace__ === defaultNamespace && shop(office).sent.__namespace__ === office,
  );
  assertRefused(() => createNamespace('bad', 5), errors.OPTIONS_ERROR);
  assertRefused(() => createNamespace(), errors.WRONG_ARGUMENTS_USED);
});

test('hooks run from the namespace inwards, and back out', () => {
  const namespace = createNamespace('ordered');
  const { types, Order, order } = shop(namespace);
  const Step = Order.define('Step', throwing());
  const log = [];
  for (const [level, owner] of Object.entries({ type: Step, namespace, collection: types })) {
    for (const phase of ['preCreation', 'postCreation', 'creationError'])
      owner.registerHook(phase, () => log.push(`${phase} ${level}`));
  }
  const inwards = ['namespace', 'collection', 'type'].map((level) => `preCreation ${level}`);
  const outwards = (phase) =>
    ['type', 'collection', 'namespace'].map((level) => `${phase} ${level}`);
  order.Step();
  assert.deepEqual(log.splice(0), [...inwards, ...outwards('postCreation')]);
  caught(() => order.Step('no'));
  shop();
  assert.deepEqual(log, [...inwards, ...outwards('creationError')]);
});

test("a collection takes its namespace's options as they are when it is made", () => {
  const namespace = createNamespace('lax', { strictChain: false });
  const early = createTypesCollection(namespace);
  namespace[SymbolConfig].blockErrors = false;
  const read = (types) => [types.define('T').config.strictChain, types.T.config.blockErrors];
  assert.deepEqual(
    [
      early,
      createTypesCollection(namespace),
      createTypesCollection(namespace, { strictChain: true }),
    ].map(read),
    [
      [false, true],
      [false, false],
      [true, false],
    ],
  );
});
