'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { EventEmitter } = require('node:events');
const { Writable } = require('node:stream');
const { inherits } = require('node:util');
const mnemonica = require('mnemonica');
const { assertRefused, assigning, shop } = require('../support/core.js');

const { apply, bind, call, createTypesCollection, errors, getProps, setProps, utils } = mnemonica;
const up = (object, links) => (links === 0 ? object : up(Object.getPrototypeOf(object), links - 1));

test('the chain runs through the very parent, three links a step', () => {
  const { order, paid, sent } = shop();
  assert.ok(up(sent, 3) === paid && up(sent, 6) === order);
  order.item = 'coffee';
  assert.deepEqual(
    [sent.item, sent.state, order.state, Object.keys(sent)],
    ['coffee', 'paid', 'new', ['by']],
  );
  const listed = [];
  for (const key in sent) listed.push(key);
  assert.deepEqual(listed, ['by', 'sum', 'state', 'item']);
});

test('every way to build a child gives the same', () => {
  const { Paid, order } = shop();
  const { Paid: detached } = order;
  const fields = { sum: 9 };
  for (const paid of [
    order.Paid(fields),
    detached(fields),
    new detached(fields),
    Paid.call(order, fields),
    call(order, Paid, fields),
    call(order, order.Paid, fields),
    apply(order, Paid, [fields]),
    bind(order, Paid)(fields),
    new (order.Paid().constructor)(fields),
  ]) {
    assert.ok(paid.parent() === order && paid instanceof Paid && paid instanceof order.Paid);
    assert.deepEqual({ ...paid }, fields);
  }
});

test('an instance offers its own subtypes only', () => {
  const { Order, Sent, order, paid } = shop();
  assert.deepEqual([order.Sent, paid.Paid, paid.Order], [undefined, undefined, undefined]);
  for (const [entity, Type] of [
    [order, Sent],
    [order, Order],
    [{}, Sent],
    [null, Sent],
  ]) {
    assertRefused(
      () => call(entity, Type),
      errors.WRONG_MODIFICATION_PATTERN,
      /is not defined as a Type Constructor/,
    );
  }
});

test('getProps tells how an instance was made', () => {
  const before = Date.now();
  const { types, Paid, order, paid } = shop();
  const props = getProps(paid);
  const expected = {
    __type__: Paid,
    __creator__: Paid,
    __parent__: order,
    __self__: paid,
    __subtypes__: Paid.subtypes,
    __collection__: types,
    __proto_proto__: up(paid, 2),
    __stack__: undefined,
  };
  for (const [key, value] of Object.entries(expected)) assert.equal(props[key], value, key);
  assert.deepEqual(props.__args__, [{ sum: 5, state: 'paid' }]);
  assert.ok(props.__timestamp__ >= before && props.__timestamp__ <= Date.now());
  assert.deepEqual(Object.keys(props), []);
  assert.equal(getProps(up(paid, 1)).__type__, Paid);
  assert.equal(getProps(Object.create(paid)), props);
  assert.equal(order.parent().constructor.name, 'Mnemonica');
});

test('what no type made has no props', () => {
  const { order } = shop();
  for (const value of [
    {},
    5,
    null,
    Object.create(null),
    order.parent(),
    { constructor: order.constructor },
  ]) {
    assert.deepEqual([getProps(value), setProps(value, { a: 1 })], [undefined, false]);
  }
});

test('clone and fork make siblings, and fork.call moves to another parent', () => {
  const { Order, order, paid } = shop();
  const other = new Order({ item: 'jam' });
  assert.ok(paid.clone !== paid && paid.clone.parent() === order);
  assert.deepEqual([paid.clone.sum, paid.fork().sum, paid.fork({ sum: 6 }).sum], [5, 5, 6]);
  for (const moved of [
    paid.fork.call(other),
    paid.fork.apply(other, []),
    utils.merge(paid, other),
  ]) {
    assert.ok(moved.parent() === other);
    assert.deepEqual(moved.extract(), { sum: 5, state: 'paid', item: 'jam' });
  }
});

test('a type merged onto another family keeps its subtypes, also later ones', () => {
  const { Order, order } = shop();
  const Guest = createTypesCollection().define('Guest', assigning());
  const merged = utils.merge(order, new Guest({ name: 'Bo' }));
  Order.define('Gift', assigning());
  assert.ok(merged instanceof Guest && merged instanceof Order);
  assert.deepEqual([merged.Paid().Sent().name, merged.Gift().item], ['Bo', 'tea']);
});

test('sibling finds the root types of the collection', () => {
  const { types, sent } = shop();
  const Bill = types.define('Bill');
  assert.deepEqual(
    [sent.sibling('Bill'), sent.sibling.Bill, sent.sibling('Paid')],
    [Bill, Bill, undefined],
  );
});

test('a type can be built on an existing object, which stays live and untouched', () => {
  const { Order } = shop();
  const onProcess = Order.call(process, { item: 'tea' }).Paid({ sum: 1 });
  assert.deepEqual([onProcess.pid, onProcess.on, onProcess.item], [process.pid, process.on, 'tea']);
  const settings = { port: 1 };
  const order = Order.bind(settings)({ item: 'tea' });
  settings.port = 2;
  assert.deepEqual([order.port, order.clone.port, Reflect.ownKeys(settings)], [2, 2, ['port']]);
});

test('an instance on a primitive converts to it', () => {
  const { Order } = shop();
  assert.deepEqual(
    [Order.call(5) + 1, Order.call(Object('a')) + 1, Order.call(null) + 1],
    [6, 'a1', 1],
  );
});

test('a handler may return a wrapper of its instance', () => {
  const types = createTypesCollection();
  const handlers = [
    function () {
      return new Proxy(this, {});
    },
    class {
      constructor() {
        return new Proxy(this, {});
      }
    },
    function () {
      return Object.create(this);
    },
  ];
  handlers.forEach((handler, index) => {
    const Type = types.define(`Wrapped${index}`, handler);
    Type.define('Child');
    const [first, second] = [new Type(1), new Type(2)];
    assert.deepEqual([getProps(first).__args__, getProps(second).__args__], [[1], [2]]);
    assert.ok(getProps(first).__self__ === first && first.Child().parent() === first);
  });
});

test('a class that builds a sibling of itself does not mix up the two', () => {
  const Node = createTypesCollection().define(
    class TreeNode {
      constructor(depth, outer) {
        this.outerArgs = outer && getProps(outer).__args__[0];
        if (depth === 0) this.inner = new Node(1, this);
        this.ownArgs = getProps(this).__args__[0];
      }
    },
  );
  const { ownArgs, inner } = new Node(0);
  assert.deepEqual([ownArgs, inner.ownArgs, inner.outerArgs], [0, 1, 0]);
});

test('base classes of the platform work for roots and subtypes', () => {
  const { types, Order, order } = shop();
  const Bus = types.define(class Bus extends EventEmitter {});
  Order.define(class Feed extends EventEmitter {});
  Order.define(class Index extends Map {});
  for (const emitter of [new Bus(), new Bus(), order.Feed()]) {
    assert.ok(emitter instanceof EventEmitter && emitter.on('x', () => {}).emit('x'));
  }
  assert.deepEqual(
    [order.Index([[1, 2]]).get(1), order.Index().size, order.Index().item],
    [2, 0, 'tea'],
  );
});

test('`instanceof` a handler reads no property of a stranger', () => {
  function Till() {}
  createTypesCollection().define('Till', Till);
  const strict = new Proxy({}, { get: () => assert.fail('a property was read') });
  assert.equal(strict instanceof Till, false);
});

test('an ES5 class that extends a type recognises its instances', () => {
  const { Order } = shop();
  function Rush(...args) {
    return Order.apply(this, args) || this;
  }
  inherits(Object.setPrototypeOf(Rush, Order), Order);
  assert.ok(new Rush() instanceof Rush);
});

test('a subtype may be a Writable made with `util.inherits`', () => {
  function Sink() {
    Writable.call(this);
  }
  inherits(Sink, Writable);
  const { Order, order } = shop();
  Order.define('Sink', Sink);
  assert.equal(order.Sink().writable, true);
});

test('a class may return an instance that it made earlier', () => {
  let only;
  const Single = createTypesCollection().define(
    class {
      constructor() {
        return (only ??= this);
      }
      static name = 'Single';
    },
  );
  assert.deepEqual([new Single(1) === new Single(2), only.__args__], [true, [1]]);
});

test('the hundredth child of a class is like the first', () => {
  const { Order, order } = shop();
  class Item {
    static unit = 'box';
    #size;
    constructor(size) {
      this.#size = size;
      this.kind = new.target.name;
    }
    get size() {
      return this.#size;
    }
  }
  const Line = Order.define('Line', Item);
  for (let size = 0; size < 100; size++) {
    const line = new (order.Line().constructor)(size);
    assert.deepEqual(
      [line.size, line.kind, line.item, line.constructor.unit, line.__args__],
      [size, 'Line', 'tea', 'box', [size]],
    );
    assert.ok(line instanceof Line && line instanceof Item && line.parent() === order);
  }
});

test('siblings share their layers', () => {
  const { Order, order, paid } = shop();
  assert.equal(Object.getPrototypeOf(order.Paid()), Object.getPrototypeOf(paid));
  assert.notEqual(Object.getPrototypeOf(new Order().Paid()), Object.getPrototypeOf(paid));
});

test("the name of another step's subtype is in an instance, but has no value", () => {
  const { order } = shop();
  assert.deepEqual(['Sent' in order, order.Sent], [true, undefined]);
});

test('a chain may be 10,000 steps deep, and no deeper', () => {
  const Root = createTypesCollection({ strictChain: false }).define('Root', assigning());
  const Next = Root.define('Next');
  const root = new Root({ first: 1 });
  let leaf = root;
  for (let depth = 1; depth < 10_000; depth++) leaf = Next.call(leaf);
  assert.ok(leaf instanceof Root && leaf.parent('Root') === root);
  assert.deepEqual(
    [leaf.extract(), utils.toJSON(leaf), utils.parse(leaf).name],
    [{ first: 1 }, '{"first":1}', 'Next'],
  );
  assert.equal(utils.collectConstructors(leaf, true).length, 30_001);
  assertRefused(() => leaf.Next(), errors.WRONG_MODIFICATION_PATTERN, /limit of 10000 steps/);
});
