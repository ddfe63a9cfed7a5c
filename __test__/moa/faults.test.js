'use strict';

// One test for each fault of MoaJs that is not to be reproduced.

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { createContainer } = require('mnemonica/moa');
const { describeColdAndHot, heat } = require('../support/moa.js');

const $current = { lifestyle: 'singleton' };

function $ctor(argument) {
  this.argument = argument;
}

describe('unlike MoaJs', () => {
  it('names a dependency cycle, stays usable, and allows diamonds', () => {
    const { define, resolve } = createContainer();
    define('a', { $di: { b: { type: 'b' } } });
    define('b', { $di: { $ctor: { a: 'a' } } });
    define('top', { $di: { left: 'a', right: 'b' } });
    for (const name of ['a', 'a', 'top']) {
      assert.throws(() => resolve(name), new Error('Circular dependency: a -> b -> a'));
    }
    define('b', {});
    const { left, right } = resolve('top');
    assert.deepEqual(left.b, right);
    assert.notEqual(left.b, right);
  });

  it('resolves a chain of 10,000', () => {
    const { define, resolve } = createContainer();
    define('1', {});
    for (let link = 2; link <= 10_000; link++) define(`${link}`, { $di: { next: `${link - 1}` } });
    heat(resolve, '1000');
    for (const length of [1000, 10_000]) {
      let count = 0;
      for (let link = resolve(`${length}`); link; link = link.next) count++;
      assert.equal(count, length);
    }
  });

  it('takes the names of Object.prototype as ordinary names and strings', () => {
    const { define, mixin, resolve, clear, getRegistry } = createContainer();
    for (const name of ['constructor', 'toString', '__proto__']) {
      assert.throws(() => define(name), new Error(`Type ${name} not found`));
      assert.throws(() => define('a', { $mixin: { name } }), /Mixin type .* not found/);
      define('user', { $di: { name } });
      assert.equal(resolve('user').name, name);
      define(name, {});
      mixin(name, function () {});
      assert.equal(resolve(name).getType(), name);
      assert.deepEqual(getRegistry(), { type: ['user', name], mixin: [name] });
      clear();
      assert.throws(() => resolve(name), new Error(`Type ${name} not found`));
    }
  });

  it('leaves its inputs alone, which may be frozen, reused or without a prototype', () => {
    const { define, mixin, resolve } = createContainer();
    const frozen = (object) => Object.freeze(Object.assign(Object.create(null), object));
    mixin('empty', function () {});
    define('disk', {});
    const $mixin = frozen({ empty: 'empty' });
    const definition = frozen({
      $ctor: Object.freeze(function (argument) {
        this.argument = argument;
        this.size = 2;
      }),
      size: 1,
      $mixin,
      $static: frozen({ $mixin, count: 1 }),
      $di: frozen({ $current: frozen({}), $ctor: frozen({ disk: frozen({ type: 'disk' }) }) }),
    });
    const params = { id: 1 };
    for (const name of ['first', 'second']) {
      const Type = define(name, definition);
      const made = resolve(name, params);
      assert.deepEqual([made.getType(), made.size, ++Type.count], [name, 2, 2]);
      assert.deepEqual(made.argument, resolve(name, frozen(params)).argument);
      assert.equal('$di' in made, false);
    }
    assert.deepEqual(params, { id: 1 });
    assert.deepEqual(Object.keys(definition.$ctor.prototype), []);
  });

  it('takes null in $di as a literal, and changes nothing when define fails', () => {
    const { define, resolve, getRegistry } = createContainer();
    define('kept', { $di: { $current, nothing: null } });
    const kept = resolve('kept');
    assert.equal(kept.nothing, null);
    for (const name of ['kept', 'other']) {
      assert.throws(() => define(name, { $single: true, $ctor: () => assert.fail('no') }), /no/);
    }
    assert.equal(resolve('kept'), kept);
    assert.deepEqual(getRegistry().type, ['kept']);
  });

  it('gives type information that is detached, and unchanged by resolve', () => {
    const { define, mixin, resolve, getTypeInfo } = createContainer();
    const ring = { sizes: [1] };
    ring.self = ring;
    mixin('empty', function () {});
    define('pool', { $di: { $current, ring } });
    const $di = { $current, pool: 'pool', ring, $proto: { shared: 'pool' } };
    define('app', { $mixin: { alias: 'empty' }, $di });
    const before = structuredClone(getTypeInfo('app'));
    resolve('app');
    const info = getTypeInfo('app');
    assert.deepEqual(Object.keys(info), ['$type', '$basetype', '$mixin', '$di']);
    info.$mixin.alias = info.$di.$current.type = info.$di.$prop.pool.type = 'changed';
    info.$di.$prop.ring.self.sizes.push(2);
    assert.deepEqual(getTypeInfo('app'), before);
  });

  it('treats toString, valueOf and accessors like any other member', () => {
    const { define, mixin } = createContainer();
    mixin('numeric', function () {
      this.valueOf = () => 7;
      Object.defineProperty(this, 'half', {
        get() {
          return this.size / 2;
        },
      });
    });
    define('base', { toString: () => 'text' });
    const Child = define('child', {
      $extend: 'base',
      $mixin: { numeric: 'numeric' },
      get double() {
        return this.size * 2;
      },
      $static: {
        get shout() {
          return this.name.toUpperCase();
        },
      },
    });
    const child = Object.assign(new Child(), { size: 4 });
    assert.deepEqual([`${child}`, +child, child.half, child.double], ['text', 7, 2, 8]);
    assert.equal(Child.shout, 'CHILD');
  });

  it('offers the whole ancestry in $base', () => {
    const { define } = createContainer();
    define('root', { origin: () => 'root' });
    define('middle', { $extend: 'root' });
    const Leaf = define('leaf', ($base) => ({
      $extend: 'middle',
      origin: () => `${$base.origin()} by ${$base.getType()}`,
    }));
    assert.equal(new Leaf().origin(), 'root by middle');
  });

  it('gives a $single type its statics, instanceof, $proto and children', () => {
    const { define, resolve } = createContainer();
    const $di = { $proto: { zone: 'UTC' } };
    const Clock = define('clock', { $single: true, $ctor, $static: { hz: 50 }, tick: 1, $di });
    const Alarm = define('alarm', ($base) => ({
      $extend: 'clock',
      $ctor() {
        $base.$ctor.call(this, 'ring');
      },
    }));
    assert.deepEqual(
      [Clock.hz, Clock() instanceof Clock, resolve('clock').zone],
      [50, true, 'UTC'],
    );
    const alarm = new Alarm();
    assert.deepEqual([alarm.tick, alarm.argument, alarm instanceof Clock], [1, 'ring', true]);
  });

  it('constructs a type whose $ctor is a shorthand method', () => {
    const Point = createContainer().define('point', {
      $ctor(x) {
        this.x = x;
      },
    });
    assert.equal(new Point(1).x, 1);
  });

  it('reports a deleted dependency, unless it was written as an object', () => {
    const { define, resolve } = createContainer();
    const descriptor = { type: 'disk' };
    define('disk', {});
    define('named', { $di: { disk: 'disk' } });
    define('described', { $di: { disk: descriptor } });
    ['named', 'described'].forEach((name) => resolve(name));
    define('disk', null);
    assert.throws(() => resolve('named'), new Error('Type disk not found'));
    assert.equal(resolve('described').disk, descriptor);
    assert.deepEqual(descriptor, { type: 'disk' });
  });

  it('always takes the own name as a literal', () => {
    const { define, resolve } = createContainer();
    for (let round = 0; round < 2; round++) {
      define('me', { $ctor, $di: { $current, $ctor: { a: 'me' }, $proto: { b: 'me' }, c: 'me' } });
      const { argument, b, c } = resolve('me');
      assert.deepEqual([argument.a, b, c], ['me', 'me', 'me']);
    }
  });
});

describeColdAndHot('unlike MoaJs', (setUp) => {
  it('takes __proto__ and resolved as ordinary keys', () => {
    const { define, resolve, prepare, getTypeInfo } = setUp();
    const Disk = define('disk', {});
    const keys = { ['__proto__']: 'disk', resolved: 'disk' };
    const App = define('app', { $ctor, $di: { ...keys, $ctor: keys, $proto: keys } });
    prepare('app');
    const app = resolve('app', { id: 1 });
    for (const receiver of [app, app.argument, App.prototype]) {
      for (const key of Object.keys(keys)) {
        assert.ok(Object.getOwnPropertyDescriptor(receiver, key).value instanceof Disk);
      }
      assert.equal(receiver instanceof Disk, false);
    }
    assert.deepEqual(Object.keys(getTypeInfo('app').$di.$prop), Object.keys(keys));
  });

  it('gives each dependency a fresh plain object', () => {
    const { define, resolve, prepare } = setUp();
    define('a', { $ctor, $di: { $ctor: { secret: 1 } } });
    define('b', { $ctor });
    define('app', { $di: { a: 'a', b: 'b', c: 'b' } });
    prepare('app');
    const { a, b, c } = resolve('app');
    assert.deepEqual([a.argument, b.argument], [{ secret: 1 }, {}]);
    assert.equal(new Set([b.argument, c.argument, resolve('app').b.argument]).size, 3);
  });

  it('discards a singleton when its type is redefined', () => {
    const { define, resolve, prepare } = setUp();
    define('pool', { version: 1, $di: { $current } });
    define('app', { $di: { named: 'pool', own: { type: 'pool', lifestyle: 'singleton' } } });
    prepare('app');
    assert.equal(resolve('app').named.version, 1);
    define('pool', { version: 2, $di: { $current } });
    const { named, own } = resolve('app');
    assert.deepEqual([named.version, own.version], [2, 2]);
    assert.equal(named, resolve('pool'));
  });
});
