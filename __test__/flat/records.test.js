'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { inspect } = require('node:util');
const { z } = require('zod');
const { SymbolConfig, call, createTypesCollection, errors, getProps, utils } = require('mnemonica');
const { assertRefused, assigning, caught, shop, throwing } = require('../support/core.js');

const flatShop = (config) => shop({ flat: true, ...config });
const WHOLE = { item: 'tea', state: 'paid', sum: 5, by: 'post' };

function prototypesOf(object) {
  const chain = [];
  while ((object = Object.getPrototypeOf(object)) !== null) chain.push(object);
  return chain;
}

describe('a flat instance', () => {
  it('is the whole record to other software, in the order of the steps', () => {
    const { sent } = flatShop();
    assert.equal(JSON.stringify(sent), JSON.stringify(WHOLE));
    assert.deepEqual(
      [{ ...sent }, structuredClone(sent), utils.extract(sent)],
      [WHOLE, WHOLE, WHOLE],
    );
    assert.equal(inspect(sent), "Sent { item: 'tea', state: 'paid', sum: 5, by: 'post' }");
    const fields = { item: z.string(), state: z.string(), sum: z.number(), by: z.string() };
    assert.deepEqual(
      z.strictObject({ ...fields, parent: z.string().optional() }).parse(sent),
      WHOLE,
    );
    const listed = [];
    for (const key in sent) listed.push(key);
    assert.deepEqual(listed, Object.keys(WHOLE));
  });

  it('equals another of its type exactly when their fields do, also under hooks', () => {
    const { types, Order } = flatShop();
    const paid = (count) => new Order({ count }).Paid({ sum: 5 });
    const before = paid(1);
    types.registerHook('postCreation', () => {});
    assert.deepStrictEqual(paid(1), before);
    assert.notDeepStrictEqual(paid(1), paid(999));
  });

  it('has no instance among its prototypes, and no method of the library', () => {
    const { order, paid, sent } = flatShop();
    assert.ok(!prototypesOf(sent).includes(order) && !prototypesOf(sent).includes(paid));
    const methods = ['extract', 'pick', 'parent', 'clone', 'fork', 'exception', 'sibling'];
    assert.deepEqual(
      methods.filter((name) => name in sent),
      [],
    );
    order.item = 'jam';
    assert.equal(sent.item, 'tea');
  });

  it('keeps its history', () => {
    const { Order, Paid, order, paid, sent } = flatShop();
    assert.ok(sent instanceof Order && sent instanceof Paid && !(order instanceof Paid));
    assert.ok(utils.parent(sent) === paid && utils.parent(sent, 'Order') === order);
    assert.deepEqual([order.state, getProps(sent).__args__], ['new', [{ by: 'post' }]]);
    assert.deepEqual({ ...utils.fork(paid)({ sum: 6 }) }, { item: 'tea', state: 'new', sum: 6 });
    assert.deepEqual(
      utils.deepParse(sent).map(({ self }) => self),
      [sent, paid, order],
    );
  });

  it('loses a deleted field from that step on, whatever it stands on', () => {
    const { Order } = flatShop();
    Order.define('Safe', function () {
      delete this.password;
    }).define('Stored');
    class Form {
      password = 'x';
    }
    const chained = shop().Order.call({ password: 'x' });
    for (const order of [
      new Order({ password: 'x' }),
      ...[{ password: 'x' }, new Form(), chained].map((object) => Order.call(object)),
    ]) {
      const stored = order.Safe().Stored();
      assert.deepEqual(
        [order.password, stored.password, 'password' in stored],
        ['x', undefined, false],
      );
      assert.deepEqual(utils.extract(stored), {});
    }
  });

  it('copies as a spread does: symbols and values, through any key, past any member', () => {
    const { Order } = flatShop();
    const Strict = Order.define('Strict', function () {});
    Object.defineProperties(Strict.prototype, {
      guarded: { set: assert.fail },
      fixed: { value: 'member' },
    });
    Strict.define('Next');
    const mark = Symbol('mark');
    const body = JSON.parse('{"__proto__":{"admin":1},"constructor":2,"Strict":3,"Next":4}');
    for (const fields of [
      { ...body, [mark]: 5 },
      { guarded: 6, fixed: 7 },
    ]) {
      const next = call(call(Object.freeze(new Order(fields)), Strict), Strict.Next);
      assert.deepEqual({ ...next }, fields);
      assert.ok(next instanceof Order && next.admin === undefined);
    }
  });
});

describe('the members of a flat instance', () => {
  it('are those of all its types, the nearest winning', () => {
    const { Order, Paid } = flatShop();
    Order.prototype = {
      label: () => 'order',
      get twice() {
        return 2 * this.sum;
      },
    };
    Paid.prototype = { label: () => 'paid' };
    const sent = new Order().Paid({ sum: 5 }).Sent({ sum: 6 });
    assert.deepEqual([sent.label(), sent.twice, Object.keys(sent)], ['paid', 12, ['sum']]);
  });

  it('include a subtype that is defined later', () => {
    const { Sent, sent } = flatShop();
    const Lost = Sent.define('Lost');
    assert.ok(new sent.Lost() instanceof Lost);
  });

  it('include what an existing object can do, which stays untouched', () => {
    const url = new URL('http://shop.test/cart');
    const paid = flatShop().Order.call(url, { pathname: 'mine' }).Paid();
    assert.deepEqual([paid.host, paid.pathname, url.pathname], ['shop.test', 'mine', '/cart']);
  });

  it('need no new prototype for a step that repeats', () => {
    const { Paid, Sent, order } = flatShop({ strictChain: false });
    const layers = new Set();
    let step = order;
    for (let i = 0; i < 2000; i++) {
      step = (i % 3 && i % 7 ? Paid : Sent).call(step, { i });
      layers.add(Object.getPrototypeOf(step));
    }
    assert.ok(layers.size <= 4, `${layers.size} prototypes`);
    assert.equal(utils.collectConstructors(step, true).length, 3 * 2001 + 1);
  });
});

describe('a flat collection', () => {
  it('can be had by setting the option before the types are defined', () => {
    const types = createTypesCollection();
    types[SymbolConfig].flat = true;
    types.define('Row', assigning()).define('Priced', assigning());
    assert.deepEqual({ ...new types.Row({ a: 1 }).Priced({ b: 2 }) }, { a: 1, b: 2 });
  });

  it('checks the chain, and has errored instances with the stack of the thrown error', () => {
    const { Order, Sent, order } = flatShop();
    assertRefused(() => Sent.call(order), errors.WRONG_MODIFICATION_PATTERN, /made on Order$/);
    const Bad = Order.define('Bad', throwing());
    const cause = new RangeError('no');
    const error = caught(() => order.Bad(cause));
    assert.ok(error instanceof RangeError && error instanceof Bad);
    assert.deepEqual([error.stack, error.item, Object.keys(error)], [cause.stack, 'tea', []]);
    const mended = Bad.define('Mended', assigning(), { blockErrors: false }).call(error, { ok: 1 });
    assert.deepEqual({ ...mended }, { item: 'tea', state: 'new', ok: 1 });
  });

  it('merges with a chained one, in both directions', () => {
    const [flat, chained] = [flatShop(), shop()];
    chained.Order.prototype = { label: () => 'chained' };
    const onChained = utils.merge(flat.order, new chained.Order({ from: 'chain' }), { a: 1 });
    assert.deepEqual(
      [onChained.from, onChained.label(), 'extract' in onChained],
      ['chain', 'chained', false],
    );
    assert.ok(Object.hasOwn(onChained.Paid(), 'from') && onChained instanceof chained.Order);
    assert.deepEqual(utils.extract(utils.merge(chained.order, flat.sent, {})), {
      ...WHOLE,
      label: onChained.label,
    });
  });

  it('refuses to make a sibling through the constructor, which knows no parent', () => {
    const { order, paid } = flatShop();
    assert.deepEqual({ ...new order.constructor({ a: 1 }) }, { a: 1 });
    assertRefused(() => new paid.constructor(), errors.WRONG_INSTANCE_INVOCATION, /utils\.fork$/);
  });
});

it('a child of a wrapped flat instance copies its fields in order, and none of its members', () => {
  const mark = Symbol('mark');
  const wrappers = [
    (order) => new Proxy(order, {}),
    (order) => Object.create(order),
    (order) => utils.exception(order, new Error('late')),
  ];
  for (const wrap of wrappers) {
    const { Order } = shop({ flat: true, blockErrors: false });
    Order.prototype.describe = () => 'an order';
    const paid = Object.assign(wrap(new Order({ a: 1, [mark]: 2 })), { b: 3 }).Paid();
    assert.deepEqual(Reflect.ownKeys(paid), ['a', 'b', mark]);
    assert.equal(paid.describe(), 'an order');
  }
});
