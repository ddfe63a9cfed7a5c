'use strict';

const assert = require('node:assert/strict');
const { EventEmitter } = require('node:events');
const { Writable } = require('node:stream');
const { describe, it } = require('node:test');
const { setImmediate: turn } = require('node:timers/promises');
const { errors, getProps, utils } = require('mnemonica');
const { assertRefused, shop } = require('../support/core.js');
const { copyOf } = require('../support/flat.js');

/** Defines a subtype of a flat `Order`, and gives a function that builds it on a new order. */
function subtype(handler, config) {
  const { Order } = shop({ flat: true, ...config });
  const Type = Order.define('Step', handler);
  return (fields, ...args) => Type.call(new Order(fields), ...args);
}

describe('a class in a flat collection', () => {
  it('reads its parent’s fields, which come first, from its fields and its constructor', () => {
    const make = subtype(
      class {
        tax = 2;
        b = 'mine';
        #secret = 7;
        gross = this.a + this.tax;
        constructor() {
          this.seen = Object.keys(this).join();
        }
        get secret() {
          return this.#secret;
        }
      },
    );
    for (const a of [1, 2]) {
      const made = make({ a, b: 'theirs' });
      assert.equal(
        JSON.stringify(made),
        JSON.stringify({ a, b: 'mine', tax: 2, gross: a + 2, seen: 'a,b,tax,gross' }),
      );
      assert.equal(made.secret, 7);
    }
    assert.deepStrictEqual(make({ a: 1 }), make({ a: 1 }));
  });

  it('has them though it never looks', () => {
    assert.equal(
      JSON.stringify(
        subtype(
          class {
            z = 1;
          },
        )({ a: 1 }),
      ),
      '{"a":1,"z":1}',
    );
  });

  it('can ask about itself before anything else', () => {
    const made = subtype(
      class {
        constructor() {
          const seen = ['a' in this, 'b' in this, getProps(this).__args__, utils.parent(this).a];
          this.seen = seen;
        }
      },
    )({ a: 1 }, 9);
    assert.deepEqual(made.seen, [true, false, [9], 1]);
  });

  it('reads the right parent after an await, among others under way', async () => {
    const make = subtype(
      class {
        constructor(turns) {
          return (async () => {
            while (turns-- > 0) await turn();
            this.copy = this.id;
            return this;
          })();
        }
      },
    );
    const made = await Promise.all([3, 0, 2, 1, 2].map((turns, id) => make({ id }, turns)));
    assert.deepEqual(
      made.map((step) => ({ ...step })),
      [0, 1, 2, 3, 4].map((id) => ({ id, copy: id })),
    );
    assert.equal(new Set(made.map(Object.getPrototypeOf)).size, 1);
  });

  it('gets the values that its parent had when the step began', async () => {
    const { Order, order } = shop({ flat: true });
    Order.define(
      class Late {
        constructor() {
          return turn().then(() => Object.assign(this, { seen: this.state }));
        }
      },
    );
    const pending = order.Late();
    order.state = 'changed';
    assert.deepEqual({ ...(await pending) }, { item: 'tea', state: 'new', seen: 'new' });
  });

  it('is not mistaken for a copy of it, and no copy gets the fields of another row', () => {
    const unread = [];
    const make = subtype(
      class {
        constructor() {
          const earlier = unread.map((copy) => copy.id);
          unread.push(copyOf(this));
          this.ids = [...earlier, copyOf(this).id];
        }
      },
    );
    assert.deepEqual({ ...make({ id: 1 }) }, { id: 1, ids: [1] });
    assert.deepEqual({ ...make({ id: 2 }) }, { id: 2, ids: [1, 2] });
  });

  it('leaves an object that it did not return to its own row', () => {
    const readers = [];
    const make = subtype(
      class {
        constructor(fails) {
          const earlier = readers.map((read) => read());
          if (fails) throw new Error(String(readers.push(() => this.id)));
          this.ids = [...earlier, this.id];
        }
      },
    );
    make({ id: 0 });
    assert.throws(() => make({ id: 1 }, true));
    assert.deepEqual(make({ id: 2 }).ids, [1, 2]);
  });

  it('deletes a field once it has read or assigned one, and not before', () => {
    const make = subtype(
      class {
        constructor(touches) {
          if (touches) this.password = undefined;
          delete this.password;
        }
      },
    );
    assert.deepEqual({ ...make({ a: 1, password: 'x' }, true) }, { a: 1 });
    assert.deepEqual({ ...make({ a: 1, password: 'x' }, false) }, { a: 1, password: 'x' });
  });

  it('may build one of its own type as it runs', () => {
    const make = subtype(
      class {
        constructor(isOuter) {
          const inner = isOuter && make({ id: 'inner' });
          this.ids = [this.id, inner?.id];
        }
      },
    );
    assert.deepEqual(make({ id: 'outer' }, true).ids, ['outer', 'inner']);
  });

  it('may have a base class of the platform', () => {
    for (const Base of [EventEmitter, Writable, Map, RangeError]) {
      const made = subtype(class extends Base {})({ a: 1 });
      assert.equal(Object.keys(made)[0], 'a', Base.name);
    }
    assert.equal(subtype(class extends Map {})({}, [[1, 2]]).get(1), 2);
    assert.equal(subtype(class extends Writable {})({}).writable, true);
  });

  it('may freeze its instance, but not before it has touched it', () => {
    const make = subtype(
      class {
        constructor(touches) {
          if (touches) this.b = 2;
          Object.freeze(this);
        }
      },
    );
    assert.deepEqual({ ...make({ a: 1 }, true) }, { a: 1, b: 2 });
    assertRefused(() => make({ a: 1 }), errors.WRONG_MODIFICATION_PATTERN, /assign a field first$/);
  });

  it('may come from a factory, be isolated or be wired by the user', () => {
    const { ModificationConstructor: standard } = require('mnemonica').mnemonica.defaultOptions;
    const create = () =>
      class Step {
        b = this.a + 1;
        twice() {
          return 2 * this.b;
        }
      };
    const { Order } = shop({ flat: true });
    Order.lazy(create);
    const configs = [{ isolatePrototypes: true }, { ModificationConstructor: () => standard() }];
    for (const made of [
      new Order({ a: 1 }).Step(),
      ...configs.map((config) => subtype(create(), config)({ a: 1 })),
    ])
      assert.deepEqual([{ ...made }, made.twice()], [{ a: 1, b: 2 }, 4]);
  });
});
