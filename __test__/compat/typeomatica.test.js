'use strict';

// The version of typeomatica that has `Strict` is not on npm. This stand-in treats a chain as that
// version was seen to: it asks for its mark, puts a guard behind the class, and freezes the way there.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { createTypesCollection, utils } = require('mnemonica');

const SymbolTypeomaticaProxyReference = Symbol('TypeØmaticaProxyReference');

function guard(defaults) {
  const marked = { __proto__: null, ...defaults, [SymbolTypeomaticaProxyReference]: 'mark' };
  return new Proxy(marked, {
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
}

class BaseClass {
  constructor(defaults) {
    const isGuarded = this[SymbolTypeomaticaProxyReference] !== undefined;
    let link = Object.getPrototypeOf(this);
    while (!Object.hasOwn(link, SymbolTypeomaticaProxyReference)) {
      if (!isGuarded && Object.getPrototypeOf(link) === BaseClass.prototype)
        Object.setPrototypeOf(link, guard(defaults));
      const next = Object.getPrototypeOf(link);
      Object.freeze(link);
      link = next;
    }
  }
}

function fill(badge) {
  badge.holder = badge.name;
  badge.level = 1;
  badge.floor = 2;
}

const CLASSES = {
  BaseClass: () =>
    class Badge extends BaseClass {
      constructor() {
        super({ colour: 'red' });
        fill(this);
      }
    },
  Strict: () => {
    class Badge {
      constructor() {
        fill(this);
      }
    }
    Object.setPrototypeOf(Badge.prototype, guard({ colour: 'red' }));
    return Badge;
  },
};

for (const [kind, make] of Object.entries(CLASSES)) {
  for (const flat of [false, true]) {
    for (const isFactory of [false, true]) {
      test(`${kind} checks a subtype of a plain root; flat: ${flat}, factory: ${isFactory}`, () => {
        const Visitor = createTypesCollection({ flat }).define('Visitor', function () {
          this.name = 'Ada';
          this.floor = 0;
        });
        const Badge = Visitor.define(isFactory ? make : make());
        Badge.define('Stamped', function () {
          this.day = 5;
        });
        for (let round = 0; round < 3; round++) {
          const visitor = new Visitor();
          const badge = new visitor.Badge();
          badge.level = 3;
          assert.deepEqual(utils.extract(badge), {
            name: 'Ada',
            holder: 'Ada',
            level: 3,
            floor: 2,
          });
          assert.ok(badge instanceof Badge && badge instanceof Visitor && badge.colour === 'red');
          assert.throws(() => (badge.level = 'high'), /Type Mismatch/);
          assert.throws(() => (badge.floor = 'top'), /Type Mismatch/);
          assert.throws(() => (badge.Stamped().day = 'Monday'), /Type Mismatch/);
          Object.assign(visitor, { floor: 'any', note: 1 }).note = 'unchecked';
          assert.equal(Object.isFrozen(Object.getPrototypeOf(visitor)), false);
        }
      });
    }
  }
}

test("a parent type's setter still runs for a guarded subtype", () => {
  const floors = [];
  const Visitor = createTypesCollection().define('Visitor');
  const Member = Visitor.define(
    class Member {
      name = 'Ada';
      set floor(value) {
        floors.push(value);
      }
    },
  );
  Member.define(CLASSES.Strict());
  assert.equal(Object.hasOwn(new Visitor().Member().Badge(), 'floor'), false);
  assert.deepEqual(floors, [2]);
});
