'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { createTypesCollection, getProps } = require('mnemonica');

// typeomatica's documented version is not on npm, so these tests use a guard that treats a chain
// the same way: it puts a Proxy at the far end, and its base class also freezes every prototype.

/** Turns each new field into an accessor that keeps the kind of its first value. */
const guard = () =>
  new Proxy(Object.create(null), {
    set(_, key, first, instance) {
      let value = first;
      return Reflect.defineProperty(instance, key, {
        enumerable: true,
        get: () => value,
        set(next) {
          if (typeof next !== typeof first) throw new TypeError('Type Mismatch');
          value = next;
        },
      });
    },
  });

class Guarded {
  constructor() {
    for (
      let link = Object.getPrototypeOf(this);
      Object.getPrototypeOf(link) !== null;
      link = Object.getPrototypeOf(link)
    ) {
      if (Object.getPrototypeOf(link) === Guarded.prototype) Object.setPrototypeOf(link, guard());
      Object.freeze(link);
    }
  }
}

const HANDLERS = {
  'a base class': () =>
    class Account extends Guarded {
      constructor(age) {
        super();
        this.age = age;
      }
    },
  'a decorator': () => {
    class Account {
      constructor(age) {
        this.age = age;
      }
    }
    Object.setPrototypeOf(Account.prototype, guard());
    return Account;
  },
};

for (const [kind, handler] of Object.entries(HANDLERS)) {
  test(`${kind} guards the first instance and the hundredth, and their subtypes`, () => {
    const Account = createTypesCollection().define(handler());
    Account.define('Early', function () {
      this.tier = 'gold';
    });
    const accounts = Array.from({ length: 100 }, (_, age) => new Account(age));
    Account.define('Late', function () {
      this.tier = 'gold';
      this.parent = 'data';
    });
    for (const age of [0, 1, 99]) {
      const account = accounts[age];
      assert.deepEqual([account.extract(), getProps(account).__args__], [{ age }, [age]]);
      account.age = 7;
      assert.throws(() => (account.age = '7'), /Type Mismatch/);
      for (const child of [account.Early(), account.Late()]) {
        assert.ok(child instanceof Account && child.age === 7);
        assert.throws(() => (child.tier = 1), /Type Mismatch/);
      }
    }
  });
}

test('an ordinary base class leaves no Proxy in the chain', () => {
  const { isProxy } = require('node:util').types;
  const first = new (createTypesCollection().define(class Plain extends class {} {}))();
  for (let link = first; link !== null; link = Object.getPrototypeOf(link))
    assert.equal(isProxy(link), false);
});
