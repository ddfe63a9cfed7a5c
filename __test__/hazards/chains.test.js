'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { createTypesCollection, utils } = require('mnemonica');
const { shop } = require('../support/core.js');

function createShop() {
  const collection = createTypesCollection();
  const Cart = collection.define('Cart', function (owner) {
    this.owner = owner;
  });
  const Order = Cart.define(
    'Order',
    class {
      paid = true;
    },
  );
  const Parcel = Order.define('Parcel', function (weight) {
    this.weight = weight;
  });
  return { collection, Cart, Order, Parcel };
}

/** Every link of a chain, with all that it holds. */
function snapshot(object) {
  const links = [];
  for (let link = object; link !== null; link = Object.getPrototypeOf(link))
    links.push(link, ...Reflect.ownKeys(link));
  return links;
}

function assertUnchanged(object, action) {
  const before = snapshot(object);
  action();
  const after = snapshot(object);
  assert.equal(after.length, before.length);
  after.forEach((item, index) => assert.equal(item, before[index]));
}

describe('one construction', () => {
  it('alters neither another’s chain nor a class that both extend', () => {
    class Document {
      title() {
        return `for ${this.owner}`;
      }
    }
    class Invoice extends Document {}
    const { Cart } = createShop();
    Cart.define('Invoice', Invoice);
    const first = new Cart('Ada').Invoice();
    let second;
    assertUnchanged(first, () =>
      assertUnchanged(Invoice.prototype, () => (second = new Cart('Bo').Invoice())),
    );
    assert.deepEqual([first.title(), second.title()], ['for Ada', 'for Bo']);
    assert.deepEqual([new Invoice().owner, new Document().extract], [undefined, undefined]);
  });

  it('alters no other when a factory gives the same prototype each time', () => {
    const shared = { currency: 'EUR' };
    const { Cart } = createShop();
    Cart.define(() => Object.assign(function Quote() {}, { prototype: shared }));
    const first = new Cart('Ada').Quote();
    let second;
    assertUnchanged(first, () => assertUnchanged(shared, () => (second = new Cart('Bo').Quote())));
    assert.deepEqual(first.extract(), { owner: 'Ada', currency: 'EUR' });
    assert.deepEqual(second.extract(), { owner: 'Bo', currency: 'EUR' });
  });
});

describe('an instance', () => {
  it('has methods that are not bound, unless a hook binds them', () => {
    const { collection, Cart } = createShop();
    Cart.prototype = {
      self() {
        return this;
      },
    };
    assert.equal(new Cart().self.call(collection), collection);
    collection.registerHook('postCreation', ({ inheritedInstance: made }) => {
      made.self = made.self.bind(made);
    });
    const cart = new Cart();
    assert.equal(cart.self.call(collection), cart);
  });

  it('is parsed at every level of its chain', () => {
    const cart = new (createShop().Cart)('Ada');
    const order = cart.Order();
    for (const [instance, name, props, parent] of [
      [order.Parcel(2), 'Parcel', { weight: 2 }, order],
      [order, 'Order', { paid: true }, cart],
      [cart, 'Cart', { owner: 'Ada' }, cart.parent()],
    ]) {
      const parsed = utils.parse(instance);
      assert.deepEqual([parsed.name, parsed.props], [name, props]);
      assert.equal(parsed.self, instance);
      assert.equal(parsed.proto, Object.getPrototypeOf(instance));
      assert.equal(Object.getPrototypeOf(parsed.parent), parent);
    }
  });

  it('is an instance of its type and its ancestors’, and so are its forks', () => {
    const { Cart, Order, Parcel } = createShop();
    const order = new Cart('Ada').Order();
    const typesOf = (value) => [Cart, Order, Parcel].map((Type) => value instanceof Type);
    for (const same of [order, order.clone, order.fork(1), order.fork.call(new Cart('Bo'))])
      assert.deepEqual(typesOf(same), [true, true, false]);
    assert.deepEqual(typesOf(order.Parcel().fork(3)), [true, true, true]);
    assert.deepEqual(typesOf(new (createShop().Cart)().Order()), [false, false, false]);
  });
});

describe('a Proxy', () => {
  it('around an instance can be used as that instance', () => {
    const { Cart, Order } = createShop();
    const cart = new Cart('Ada');
    const order = new Proxy(cart.Order(), {});
    assert.ok(order instanceof Order);
    assert.equal(order.parent(), cart);
    assert.deepEqual(order.extract(), { owner: 'Ada', paid: true });
    assert.deepEqual(order.pick('owner'), { owner: 'Ada' });
    assert.equal(utils.parse(order).name, 'Order');
  });

  it('in the middle of a chain hides nothing that lies behind it', () => {
    const { Cart } = createShop();
    const cart = new Cart('Ada');
    const order = cart.Order();
    const parcel = new Proxy(order, {}).Parcel(2);
    assert.ok(parcel instanceof Cart);
    assert.equal(parcel.parent('Cart'), cart);
    assert.deepEqual(parcel.extract(), { owner: 'Ada', paid: true, weight: 2 });
    assert.deepEqual(JSON.parse(utils.toJSON(parcel)), parcel.extract());
    assert.deepEqual(
      utils.collectConstructors(parcel, true),
      utils.collectConstructors(order.Parcel(2), true),
    );
  });
});

describe('async steps', () => {
  function createFlow() {
    const Login = createTypesCollection().define('Login', async function (user) {
      await Promise.resolve();
      return Object.assign(this, { user });
    });
    Login.define('Check', function () {
      this.isKnown = this.user === 'Ada';
    })
      .define('Load', async function (rows) {
        await new Promise(setImmediate);
        return Object.assign(this, { rows });
      })
      .define(
        'Reply',
        class {
          text = `${this.user}: ${this.rows}`;
        },
      );
    return Login;
  }

  it('chain with sync ones under a single await', async () => {
    const reply = await new (createFlow())('Ada').Check().Load(3).Reply();
    assert.deepEqual(reply.extract(), { user: 'Ada', isKnown: true, rows: 3, text: 'Ada: 3' });
  });

  it('build on an existing object, and leave it as it was', async () => {
    const Login = createFlow();
    const request = { host: 'shop' };
    const check = await Login.call(request, 'Bo').Check();
    assert.deepEqual(check.extract(), { host: 'shop', user: 'Bo', isKnown: false });
    assert.ok(check instanceof Login);
    assert.deepEqual(request, { host: 'shop' });
    assert.equal((await Login.apply(process, ['Bo'])).pid, process.pid);
  });
});

describe('an addition to Object.prototype', () => {
  it('does not replace a method of the instances', (t) => {
    Object.defineProperty(Object.prototype, 'pick', { value: () => 'old', configurable: true });
    t.after(() => delete Object.prototype.pick);
    const { Order, sent } = shop();
    assert.deepEqual(sent.pick('by'), { by: 'post' });
    assert.deepEqual(Order.call({ by: 'sea' }).pick('by'), { by: 'sea' });
  });
});
