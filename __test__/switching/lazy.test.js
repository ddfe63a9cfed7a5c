'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { createTypesCollection, errors, utils } = require('mnemonica');
const { assertRefused, caught, shop } = require('../support/core.js');

test('a taken name is refused, and the getter is not run', () => {
  const { types, Order } = shop();
  const First = types.lazy('Route', () => class Route {});
  const getter = () => assert.fail('the getter ran');
  for (const path of ['Route', 'Order', 'Order.Paid'])
    assertRefused(() => types.lazy(path, getter), errors.ALREADY_DECLARED);
  assert.deepEqual([First.subtypes.size, Order.subtypes.size], [0, 1]);
});

for (const config of [{}, { isolatePrototypes: true }, { flat: true }]) {
  test(`lazy may stand above its class, with ${JSON.stringify(config)}`, () => {
    const { types, Order, order } = shop(config);
    const Root = types.lazy('Root', () => Later);
    const Step = Order.lazy('Step', () => Later, { label: 'step' });
    Root.Child = function () {
      this.child = true;
    };
    Root.prototype = { added: 1 };
    Root.prototype.assigned = 2;

    class Base {
      greet() {
        return `hello ${this.name}`;
      }
    }
    class Later extends Base {
      static kind = 'late';
      #name;
      constructor(name) {
        super();
        this.#name = name;
      }
      get name() {
        return this.#name;
      }
    }

    const [step, root] = [new order.Step('Bo'), new Root('Al')];
    assert.deepEqual([root.greet(), step.greet()], ['hello Al', 'hello Bo']);
    assert.deepEqual(utils.extract(root.Child()), { child: true, added: 1, assigned: 2 });
    assert.deepEqual(utils.extract(step), { label: 'step', item: 'tea', state: 'new' });
    assert.ok(root instanceof Root && step instanceof Step && !(step instanceof Root));
    assert.ok([root, step].every((made) => made instanceof Later && made instanceof Base));
    assert.deepEqual([Root.kind, Root.config.asClass], ['late', true]);
  });
}

test('or above a class that a bundler has made a `var`, or that a circular import lacks', () => {
  const types = createTypesCollection();
  const bundle = {};
  const getters = [
    () => bundle.Later,
    () => bundle.models.Later,
    () => class extends bundle.Later {},
  ];
  const late = getters.map((getter, index) => types.lazy(`Late${index}`, getter));
  bundle.Later = class {
    ready = true;
  };
  bundle.models = { Later: bundle.Later };
  for (const Late of late) assert.equal(new Late().ready, true);
});

test("a construction that comes too early throws the getter's error, and a later one works", () => {
  const Late = createTypesCollection().lazy('Late', () => Later);
  assert.ok(caught(() => new Late()) instanceof ReferenceError);
  class Later {
    fork() {
      return 'mine';
    }
  }
  assert.equal(new Late().fork(), 'mine');
});

test('a snapshot restores onto a late type that has made no instance', () => {
  const saved = createTypesCollection();
  saved.define('Order').define('Late', function () {
    this.sum = 2;
  });
  const snapshot = utils.snapshot(new saved.Order().Late());
  const types = createTypesCollection();
  types.define('Order').lazy('Late', () => Later);
  class Later {
    double() {
      return this.sum * 2;
    }
  }
  const restored = utils.restore(snapshot, types);
  assert.deepEqual([restored.double(), restored instanceof Later], [4, true]);
});

test('a getter that is wrong, and not early, fails at once and defines nothing', () => {
  const types = createTypesCollection();
  const failure = new Error('no config');
  const failing = () => {
    throw failure;
  };
  assert.equal(
    caught(() => types.lazy('Bad', failing)),
    failure,
  );
  assertRefused(() => types.lazy('Bad', new Function('return Misspelt')), ReferenceError);
  for (const getter of [() => 5, () => null, () => {}])
    assertRefused(() => types.lazy('Bad', getter), errors.HANDLER_MUST_BE_A_FUNCTION);
  assert.equal(types.subtypes.size, 0);
});

test('a getter that can run is run once by lazy, and once for each instance', () => {
  let runs = 0;
  const Counted = createTypesCollection().lazy('Counted', () => (runs++, class {}));
  assert.equal(runs, 1);
  assert.notEqual(new Counted(), new Counted());
  assert.equal(runs, 3);
});
