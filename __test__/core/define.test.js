'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const mnemonica = require('mnemonica');
const { assertRefused, assigning, shop } = require('../support/core.js');

const { SymbolParentType, createTypesCollection, define, errors, lazy, lookup } = mnemonica;

test('the free functions use the default collection', () => {
  const Lamp = mnemonica.define('Lamp', assigning());
  assert.equal(mnemonica.defaultTypes.Lamp, Lamp);
  assert.equal(mnemonica.defaultCollection.get('Lamp'), Lamp);
  assert.equal(mnemonica.lookupTyped('Lamp'), Lamp);
  assert.equal(mnemonica.defaultTypes[mnemonica.SymbolDefaultTypesCollection], true);
  assert.equal(createTypesCollection()[mnemonica.SymbolDefaultTypesCollection], undefined);
  assert.equal(createTypesCollection().lookup('Lamp'), undefined);
});

const FORMS = {
  'a name and a function': (scope) =>
    scope.define('Box', function (size) {
      this.size = size;
    }),
  'a name and a class': (scope) =>
    scope.define(
      'Box',
      class {
        constructor(size) {
          this.size = size;
        }
      },
    ),
  'a named function': (scope) =>
    scope.define(function Box(size) {
      this.size = size;
    }),
  'a named class': (scope) =>
    scope.define(
      class Box {
        constructor(size) {
          this.size = size;
        }
      },
    ),
  'an arrow factory': (scope) =>
    scope.define(
      () =>
        function Box(size) {
          this.size = size;
        },
    ),
  'a function factory': (scope) =>
    scope.define(function () {
      return class Box {
        constructor(size) {
          this.size = size;
        }
      };
    }),
  'an assignment': (scope) => {
    scope.Box = function (size) {
      this.size = size;
    };
    return scope.Box;
  },
};

for (const [form, defineIn] of Object.entries(FORMS)) {
  test(`defines a root and a subtype from ${form}`, () => {
    const { types, Order, order } = shop();
    const [Root, Sub] = [defineIn(types), defineIn(Order)];
    const [root, sub] = [new Root(1), new order.Box(2)];
    assert.deepEqual(
      [root.extract(), sub.pick('size', 'item')],
      [{ size: 1 }, { size: 2, item: 'tea' }],
    );
    assert.deepEqual(
      [root instanceof Root, sub instanceof Sub, sub instanceof Root],
      [true, true, false],
    );
    assert.deepEqual([Root.TypeName, sub.constructor.name], ['Box', 'Box']);
  });
}

test('a type needs no handler', () => {
  const { Order, order } = shop();
  Order.define('Seen');
  assert.deepEqual(order.Seen().extract(), order.extract());
});

test('a path defines below existing types, in any spelling', () => {
  const { types, Order, Paid, Sent } = shop();
  assert.equal(types.define('Order.Paid.Refunded'), Paid.Refunded);
  assert.equal(Order.define(' Paid / Sent : Lost\n'), Sent.Lost);
  assert.equal(
    types.define('Order.Paid', () => class Disputed {}),
    Paid.Disputed,
  );
  assert.equal(types.lookup('Order:Paid . Sent/Lost'), Sent.Lost);
  assert.equal(types.lookup('Order.Sent'), undefined);
});

test('a factory gives a new handler for each instance', () => {
  let made = 0;
  const Ticket = createTypesCollection().define(() => {
    const serial = made++;
    return class Numbered {
      get serial() {
        return serial;
      }
    };
  });
  Ticket.prototype = { kind: 'paper' };
  const tickets = [new Ticket(), new Ticket()];
  assert.deepEqual(
    tickets.map(({ serial, kind }) => [serial, kind]),
    [
      [1, 'paper'],
      [2, 'paper'],
    ],
  );
});

test('assigning a prototype adds members for later instances only', () => {
  const { Order, Paid, order, paid } = shop();
  for (const [Type, make] of [
    [Order, () => new Order()],
    [Paid, () => order.Paid()],
  ]) {
    Type.prototype = { fee: 1, note: 'kept' };
    const early = make();
    Type.prototype = { fee: 2 };
    assert.deepEqual([early.fee, make().fee, make().note, Type.prototype.fee], [1, 2, 'kept', 2]);
  }
  assert.equal(Object.hasOwn(Object.getPrototypeOf(paid), 'fee'), false);
});

test('a member that is added, replaced or deleted shows on the next sibling', () => {
  const { Order, Paid, order } = shop();
  for (const [Type, make] of [
    [Paid, () => order.Paid()],
    [Order, () => new Order()],
  ]) {
    Type.prototype.speak = () => 'first';
    assert.equal(make().speak(), 'first');
    Type.prototype.speak = () => 'second';
    assert.equal(make().speak(), 'second');
    delete Type.prototype.speak;
    assert.equal(make().speak, undefined);
  }
});

test('types that share a handler do not share what is added to them', () => {
  const types = createTypesCollection();
  const handler = assigning();
  const [Red, Blue, Green] = [
    types.define('Red', handler, { tint: 'red' }),
    types.define('Blue', handler),
    types.define('Green', handler),
  ];
  Green.prototype = { tint: 'green' };
  assert.deepEqual(
    [new Red().tint, new Blue().tint, new Green().tint],
    ['red', undefined, 'green'],
  );
});

test('a type describes itself', () => {
  const { types, Order, Paid } = shop();
  assert.deepEqual(
    [Order.isSubType, Paid.isSubType, Order.parentType, Paid.parentType],
    [false, true, null, Order],
  );
  assert.deepEqual(
    [[...types.subtypes.keys()], [...Order.subtypes]],
    [['Order'], [['Paid', Paid]]],
  );
  assert.deepEqual([Paid.collection, Order.subtypes[SymbolParentType]], [types, Order]);
  assert.deepEqual(
    [Object.keys(types), 'Paid' in Order, 'Sent' in Order],
    [['Order'], true, false],
  );
  assert.match(Paid.stack.join('\n'), /^Definition of \[ Paid \] made at:[^]*support.core\.js/);
});

test('a class keeps its static members, and can be extended', () => {
  const types = createTypesCollection();
  const Meter = types.define(
    class Meter {
      static #unit = 'm';
      static made = 0;
      static get unit() {
        return this.#unit;
      }
      length = 1;
      serial = this.constructor.made;
    },
  );
  Meter.made += 7;
  assert.deepEqual([Meter.unit, new Meter().serial], ['m', 7]);

  class Ruler extends Meter {
    marks = 10;
    each() {
      return this.length / this.marks;
    }
  }
  const Tape = types.define(
    class Tape extends Meter {
      rolled = true;
    },
  );
  const [ruler, tape] = [new Ruler(), new Tape()];
  assert.deepEqual(
    [ruler.each(), ruler.clone.each(), tape.extract()],
    [0.1, 0.1, { length: 1, serial: 7, rolled: true }],
  );
  assert.deepEqual(
    [ruler, tape, new Meter()].map((it) => [
      it instanceof Meter,
      it instanceof Ruler,
      it instanceof Tape,
    ]),
    [
      [true, true, false],
      [true, false, true],
      [true, false, false],
    ],
  );
});

test('a name can be freed and defined again, but not set by hand', () => {
  const { types, Order, Paid, order, paid } = shop();
  assert.equal(types.lookup('Order.Paid'), Paid);
  assert.deepEqual([Order.subtypes.delete('Paid'), Order.subtypes.delete('Paid')], [true, false]);
  assert.deepEqual([types.lookup('Order.Paid'), order.Paid], [undefined, undefined]);
  assert.ok(Order.define('Paid') !== Paid && !(order.Paid() instanceof Paid));
  assert.equal(paid.Sent({ by: 'van' }).by, 'van');
  assertRefused(() => Order.subtypes.set('Fake', Paid), errors.WRONG_TYPE_DEFINITION);
});

test('a wrong definition is refused by cause, and changes nothing', () => {
  const { types, Order } = shop();
  const {
    WRONG_TYPE_DEFINITION: WRONG,
    HANDLER_MUST_BE_A_FUNCTION: HANDLER,
    ALREADY_DECLARED: TAKEN,
  } = errors;
  for (const [action, errorClass, message] of [
    [() => types.define(), WRONG, /definition is not provided$/],
    [() => types.define(''), WRONG, /must not be empty$/],
    [() => types.define('Order.'), WRONG, /must not be empty$/],
    [() => types.define('lower'), WRONG, /Uppercase Letter$/],
    [
      () =>
        types.define(function lower(x) {
          this.x = x;
        }),
      WRONG,
      /Uppercase Letter$/,
    ],
    [() => types.define('Mnemonica'), WRONG, /reserved keyword$/],
    [() => types.define('Order.Gone.Deep'), WRONG, /parent Gone definition/],
    [
      () => types.define(Object.defineProperty(class {}, 'name', { value: 'A.B' })),
      WRONG,
      /must not contain/,
    ],
    [() => (Order.Thing = 5), WRONG, /should use function/],
    [() => (Order[''] = assigning()), WRONG, /non empty string/],
    [() => (Order.prototype = 5), WRONG, /prototype to be an object$/],
    [() => types.lookup(5), WRONG, /must be a string$/],
    [() => types.lookup(''), WRONG, /has no path$/],
    [() => types.define('Thing', null), HANDLER],
    [() => (types.Thing = undefined), HANDLER],
    [() => types.define(() => ({})), HANDLER],
    [() => types.define(() => class {}), errors.TYPENAME_MUST_BE_A_STRING],
    [
      () => types.define({ Order: class {} }.Order),
      TAKEN,
      'this type has already been declared : Order',
    ],
    [() => types.define('Order', () => class Paid {}), TAKEN, /: Paid$/],
    [() => types.define('Order.Paid', () => class {}), TAKEN, /: Paid$/],
    [() => mnemonica.decorate(class Plain {}), errors.WRONG_ARGUMENTS_USED, /Plain is not a type/],
  ]) {
    assertRefused(action, errorClass, message);
  }
  assert.deepEqual([Object.keys(types), [...Order.subtypes.keys()]], [['Order'], ['Paid']]);
});

test('a subtype defined later appears on existing instances', () => {
  const { Order, Sent, sent } = shop();
  const onObject = Order.call({});
  const [Lost, Held] = [Sent.define('Lost'), Order.define('Held')];
  assert.ok(sent.Lost() instanceof Lost && onObject.Held() instanceof Held);
});

test('a factory may have a name of its own', () => {
  const types = createTypesCollection();
  const make = () => class Box {};
  const Make = () => class Tin {};
  function makeJar() {
    return class Jar {};
  }
  assert.deepEqual(
    [make, Make, makeJar].map((factory) => types.define(factory).TypeName),
    ['Box', 'Tin', 'Jar'],
  );
});

test('a call with no receiver is the decorator form', () => {
  const { Order, order } = shop();
  const Boxed = Order({ submitStack: true })(class Boxed {});
  assert.ok(order.Boxed() instanceof Boxed && Boxed.config.submitStack);
});

test('a handler is not run to see whether it is a factory', () => {
  const { types, Order } = shop();
  let runs = 0;
  for (const handler of [
    function () {
      this.count = ++runs;
      return this;
    },
    function (step = 1) {
      return (runs += step);
    },
    function () {
      runs++;
    },
    async () => runs++,
  ]) {
    assertRefused(() => types.define('Order', handler), errors.ALREADY_DECLARED, /: Order$/);
  }
  assert.equal(runs, 0);
  assert.equal(
    types.define('Order', function () {
      return function Sub() {
        this.x = 1;
      };
    }),
    Order.Sub,
  );
});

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

test('define takes a prototype and then options', () => {
  const Note = createTypesCollection().define(
    'Note',
    assigning(),
    {
      shout() {
        return this.text.toUpperCase();
      },
    },
    { blockErrors: false },
  );
  assert.deepEqual([new Note({ text: 'hi' }).shout(), Note.config.blockErrors], ['HI', false]);
});
