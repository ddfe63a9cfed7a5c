'use strict';

// Constructors that throw, and constructors that call back into their container.

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { createContainer } = require('mnemonica/moa');
const { describeColdAndHot } = require('../support/moa.js');

const $current = { lifestyle: 'singleton' };

/** An app whose first dependency runs `action` once, in the first `resolve` after this returns. */
function interrupted({ define, prepare }, action) {
  let pending;
  define('first', {
    $ctor() {
      const due = pending;
      pending = undefined;
      due?.();
    },
  });
  define('pool', { version: 1, $di: { $current } });
  define('disk', { version: 1 });
  define('inner', { $di: { first: 'first', disk: 'disk' } });
  const kept = { type: 'inner', lifestyle: 'singleton' };
  define('app', {
    $di: { $ctor: { inner: 'inner' }, disk: 'disk', pool: 'pool', late: { type: 'late' }, kept },
    $ctor({ inner }) {
      this.inner = inner;
    },
  });
  prepare('app');
  pending = action;
}

describeColdAndHot('a constructor', (setUp) => {
  it('may redefine what the same resolve has yet to build', () => {
    const moa = setUp();
    interrupted(moa, () => {
      for (const name of ['disk', 'pool', 'late']) moa.define(name, { version: 2 });
    });
    const { inner, disk, pool, late } = moa.resolve('app');
    assert.deepEqual([inner.disk.version, disk.version, pool.version, late.version], [2, 2, 2, 2]);
  });

  it('may replace the type that is being built, which is finished as it began', () => {
    const moa = setUp();
    interrupted(moa, () => moa.define('app', { $di: { version: 2 } }));
    assert.deepEqual(Object.keys(moa.resolve('app')), ['inner', 'disk', 'pool', 'late', 'kept']);
    assert.deepEqual({ ...moa.resolve('app') }, { version: 2 });
  });

  it('may clear the container, which the next dependency reports', () => {
    const moa = setUp();
    interrupted(moa, moa.clear);
    assert.throws(() => moa.resolve('app'), new Error('Type disk not found'));
  });

  it('may close a cycle by redefining', () => {
    const moa = setUp();
    interrupted(moa, () => moa.define('disk', { $di: { inner: 'inner' } }));
    assert.throws(
      () => moa.resolve('app'),
      new Error('Circular dependency: disk -> inner -> disk'),
    );
  });

  it('may resolve the very type that it is built for', () => {
    const moa = setUp();
    let nested;
    interrupted(moa, () => (nested = moa.resolve('app')));
    const outer = moa.resolve('app');
    assert.notEqual(outer.inner, nested.inner);
    assert.equal(outer.kept, nested.kept);
    assert.equal(outer.pool, nested.pool);
  });

  it('may throw anything, and the container stays usable', () => {
    for (const thrown of [new RangeError('no'), 'text', null, undefined, Symbol('no')]) {
      const moa = setUp();
      interrupted(moa, () => {
        throw thrown;
      });
      assert.throws(
        () => moa.resolve('app'),
        (caught) => caught === thrown,
      );
      assert.equal(moa.resolve('app').inner.disk.version, 1);
    }
  });
});

describe('a singleton', () => {
  it('is not kept half-built when a dependency throws', () => {
    const { define, resolve } = createContainer();
    const failures = ['twice', 'once'];
    define('flaky', { $ctor: () => assert.ifError(failures.pop()) });
    define('pool', { $di: { $current, flaky: 'flaky' } });
    define('app', { $di: { $proto: { size: 1, pool: 'pool' } } });
    assert.throws(() => resolve('pool'), /once/);
    assert.throws(() => resolve('app'), /twice/);
    assert.equal(resolve('app').pool, resolve('pool'));
    assert.equal(resolve('pool').flaky.getType(), 'flaky');
  });

  it('reports the cycle that its constructor closes with resolve', () => {
    const { define, resolve } = createContainer();
    define('pool', { $ctor: () => resolve('monitor'), $di: { $current } });
    define('monitor', { $di: { pool: 'pool' } });
    assert.throws(() => resolve('pool'), new Error('Circular dependency: pool -> monitor -> pool'));
    define('monitor', {});
    assert.equal(resolve('pool'), resolve('pool'));
  });

  it('is finished although its constructor catches a failed resolve', () => {
    const { define, resolve } = createContainer();
    define('broken', { $ctor: () => assert.fail('broken') });
    define('optional', { $di: { broken: 'broken' } });
    define('pool', {
      $ctor: () => assert.throws(() => resolve('optional'), /broken/),
      $di: { $current, size: 1 },
    });
    assert.deepEqual({ ...resolve('pool') }, { size: 1 });
  });

  it('is not kept for a definition that replaced its own meanwhile', () => {
    const { define, resolve } = createContainer();
    const replace = () => void define('pool', { version: 2, $di: { $current } });
    define('pool', { version: 1, $ctor: replace, $di: { $current } });
    assert.deepEqual([resolve('pool').version, resolve('pool').version], [1, 2]);
  });

  it('of an entry survives a change, in the middle of a resolve, to what it was built from', () => {
    const { define, resolve } = createContainer();
    define('driver', {});
    define('pool', { $di: { driver: 'driver' } });
    let isArmed = false;
    const $ctor = () => void (isArmed && define('driver', null));
    define('app', { $ctor, $di: { pool: { type: 'pool', lifestyle: 'singleton' } } });
    const { pool } = resolve('app');
    isArmed = true;
    assert.equal(resolve('app').pool, pool);
  });
});

describe('code that runs during define', () => {
  it('may define and resolve', () => {
    const { define, resolve, mixin } = createContainer();
    mixin('lazy', function () {
      define('disk', {});
    });
    define('app', {
      $single: true,
      $mixin: { lazy: 'lazy' },
      $ctor() {
        this.own = resolve('disk');
      },
      $di: { injected: 'disk' },
    });
    const { own, injected } = resolve('app');
    assert.deepEqual([own.getType(), injected.getType()], ['disk', 'disk']);
  });
});
