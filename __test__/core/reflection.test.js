'use strict';

// What other software meets when it looks at instances, and what hooks may do to them.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { inspect } = require('node:util');
const { SymbolConfig, createTypesCollection, getProps, utils } = require('mnemonica');
const { caught, shop, throwing } = require('../support/core.js');

const METHODS = ['extract', 'pick', 'parent', 'clone', 'fork', 'exception', 'sibling'];

function readEverything(object) {
  for (let holder = object; holder !== null; holder = Object.getPrototypeOf(holder))
    for (const key of Reflect.ownKeys(holder)) Reflect.get(object, key);
}

for (const isolatePrototypes of [false, true]) {
  test(`looking at a copy or a prototype runs no handler; isolated: ${isolatePrototypes}`, () => {
    const { Order, order } = shop({ isolatePrototypes });
    let runs = 0;
    Order.define('Counted', () => void runs++);
    const counted = order.Counted();
    const layer = Object.getPrototypeOf(counted);
    for (const object of [Object.create(layer), layer, Object.getPrototypeOf(layer)]) {
      readEverything(object);
      assert.equal(object.clone, undefined);
    }
    assert.equal(runs, 1);
    assert.equal(Object.create(counted).clone.parent(), order);
  });
}

test('instanceMethods: false gives bare instances, on which utils work', () => {
  const { Order, order, paid } = shop({ instanceMethods: false });
  for (const instance of [order, paid, Order.call({}), Order.call({}).Paid()])
    assert.deepEqual(
      METHODS.filter((name) => name in instance),
      [],
    );
  assert.deepEqual(utils.pick(utils.fork(paid)({ sum: 6 }), 'sum', 'item'), {
    sum: 6,
    item: 'tea',
  });
  assert.equal(utils.parent(utils.clone(paid)), order);
  assert.equal(utils.sibling(paid).Order, Order);
  assert.equal(utils.exception(paid, new Error('late')).sum, 5);
});

test('instanceMethods and flat belong to a collection, and are members in the config of a type', () => {
  const types = createTypesCollection();
  const Lot = types.define('Lot', function () {}, { flat: 3, instanceMethods: false });
  assert.deepEqual(new Lot().extract(), { flat: 3, instanceMethods: false });
  types[SymbolConfig].instanceMethods = false;
  assert.equal('extract' in new (types.define('Bare'))(), false);
});

for (const phase of ['preCreation', 'postCreation', 'creationError']) {
  test(`a ${phase} hook sees a root parent that no other construction has`, () => {
    const Job = createTypesCollection().define('Job', throwing());
    const parents = new Set();
    Job.registerHook(phase, ({ existentInstance }) => {
      assert.deepEqual(
        [existentInstance.mark, utils.parse(existentInstance).props],
        [undefined, {}],
      );
      existentInstance.mark = parents.size;
      parents.add(existentInstance);
    });
    const make =
      phase === 'creationError' ? () => caught(() => new Job(new Error())) : () => new Job();
    assert.deepEqual([make().mark, make().mark, parents.size], [0, 1, 2]);
  });
}

test('what a hook writes to the prototype of one instance, no sibling has', () => {
  const { types, Order, order } = shop();
  types.registerHook('postCreation', ({ inheritedInstance: made }) => {
    assert.equal(made.own, undefined);
    Object.getPrototypeOf(made).own = () => made;
  });
  const root = new Order();
  for (const made of [order.Paid(), order.Paid(), root, root.fork(), new Order()])
    assert.equal(made.own(), made);
});

test('isolatePrototypes gives each root, and each fork of one, a parent of its own', () => {
  const { Order, order } = shop({ isolatePrototypes: true });
  const onObject = Order.call({ host: 'h' });
  const roots = [order, order.fork(), new Order(), onObject, onObject.fork()];
  assert.equal(new Set(roots.map((root) => getProps(root).__parent__)).size, roots.length);
  assert.equal(roots[4].host, 'h');
});

test('console.log shows the type and the own fields', () => {
  const { Order, order, sent } = shop();
  Order.define(
    class Boxed {
      size = 1;
    },
  );
  assert.deepEqual(
    [order, sent, order.Boxed()].map((it) => inspect(it)),
    ["Order { item: 'tea', state: 'new' }", "Sent { by: 'post' }", 'Boxed { size: 1 }'],
  );
});
