'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { createContainer } = require('mnemonica/moa');

const meterDefinition = {
  $ctor(unit) {
    this.unit = unit;
  },
  label() {
    return `in ${this.unit}`;
  },
};

describe('define', () => {
  it('declares a type, and fetches the same constructor', () => {
    const { define } = createContainer();
    const Meter = define('meter', { ...meterDefinition, limit: 9 });
    const meter = new Meter('kWh');
    assert.equal(define('meter'), Meter);
    assert.equal(meter.label(), 'in kWh');
    assert.deepEqual(Object.keys(meter), ['unit']);
    assert.deepEqual(Object.keys(Meter.prototype), ['label', 'limit', 'getType']);
    assert.deepEqual([meter.constructor, Meter.name, Meter.length], [Meter, 'meter', 1]);
  });

  it('keeps the options out of the members', () => {
    const { define } = createContainer();
    define('base', {});
    const options = { $ctor() {}, $extend: 'base', $mixin: {}, $static: {}, $single: 1, $di: {} };
    assert.deepEqual(Object.keys(define('all', options).prototype), ['getType']);
  });

  it('gives getType the last word', () => {
    const Liar = createContainer().define('a.b', { getType: () => 'other' });
    assert.equal(new Liar().getType(), 'a.b');
  });

  it('copies members with symbol keys', () => {
    const Pair = createContainer().define('pair', {
      *[Symbol.iterator]() {
        yield* [1, 2];
      },
    });
    assert.deepEqual([...new Pair()], [1, 2]);
  });

  it('lets $ctor return another object', () => {
    const other = {};
    const { define, resolve } = createContainer();
    assert.equal(new (define('factory', { $ctor: () => other }))(), other);
    assert.equal(resolve('factory'), other);
  });

  it('deletes a type, and is silent about an unknown one', () => {
    const { define, getRegistry } = createContainer();
    define('meter', {});
    assert.equal(define('meter', null), undefined);
    assert.equal(define('meter', null), undefined);
    assert.deepEqual(getRegistry().type, []);
    assert.throws(() => define('meter'), new Error('Type meter not found'));
  });

  it('replaces a type, while its instances and subtypes stay as they are', () => {
    const { define } = createContainer();
    const old = new (define('meter', { version: 1 }))();
    const Smart = define('smart', { $extend: 'meter' });
    const Meter = define('meter', { version: 2 });
    assert.deepEqual([old.version, new Smart().version, new Meter().version], [1, 1, 2]);
  });

  it('takes any string as a name', () => {
    const { define, resolve, getRegistry } = createContainer();
    const names = ['', 'a.b', 'nul\0', '\ud800', '\udc00', 'Тип😀'];
    for (const name of names) define(name, {});
    define('all', { $extend: '', $di: Object.fromEntries(names.entries()) });
    assert.deepEqual(getRegistry().type, [...names, 'all']);
    assert.deepEqual(
      Object.values(resolve('all')).map((item) => item.getType()),
      names,
    );
    assert.ok(resolve('all') instanceof define(''));
  });

  it('takes null and false for an absent option', () => {
    const { define, resolve } = createContainer();
    for (const none of [undefined, null, false]) {
      const options = { $ctor: none, $extend: none, $mixin: none, $static: none };
      define('bare', { ...options, $di: { $current: none, $ctor: none, $prop: none } });
      assert.deepEqual({ ...resolve('bare') }, {});
    }
  });
});

describe('$extend', () => {
  it('inherits members without copying them', () => {
    const { define } = createContainer();
    const Meter = define('meter', meterDefinition);
    const Smart = define('smart', { $extend: 'meter', unit: 'W' });
    assert.equal(Object.getPrototypeOf(Smart.prototype), Meter.prototype);
    assert.deepEqual(Object.keys(Smart.prototype), ['unit', 'getType']);
    assert.equal(new Smart().label(), 'in W');
  });

  it('passes on none of $ctor, $static, $single and $di', () => {
    const { define, resolve } = createContainer();
    define('meter', { ...meterDefinition, $static: { count: 1 }, $single: true, $di: { id: 1 } });
    const Smart = define('smart', { $extend: 'meter' });
    assert.deepEqual([{ ...new Smart('W') }, { ...resolve('smart') }], [{}, {}]);
    assert.equal(Smart.count, undefined);
    assert.notEqual(new Smart(), new Smart());
  });

  it('gives $base for the parent’s constructor and overridden methods', () => {
    const { define } = createContainer();
    define('meter', () => meterDefinition);
    const Smart = define('smart', ($base) => ({
      $extend: 'meter',
      $ctor(unit, port) {
        $base.$ctor.call(this, unit);
        this.port = port;
      },
      label() {
        return `${$base.getType()} ${$base.label.call(this)} on ${this.port}`;
      },
    }));
    assert.equal(new Smart('W', 80).label(), 'meter in W on 80');
  });

  it('runs a definition function twice, first without $base', () => {
    const { define } = createContainer();
    const seen = [];
    const Root = define('root', (...args) => (seen.push(args), {}));
    assert.deepEqual(seen.splice(0), [[undefined], [undefined]]);

    define('leaf', ($base) => (seen.push($base), { $extend: 'root' }));
    assert.deepEqual([seen.length, seen[0]], [2, undefined]);
    assert.notEqual(seen[1], Root.prototype);
    assert.equal(seen[1].$ctor.call({}), undefined);
  });

  it('can extend the type that it replaces', () => {
    const { define } = createContainer();
    define('meter', meterDefinition);
    assert.equal(new (define('meter', { $extend: 'meter', unit: 'V' }))().label(), 'in V');
  });
});

describe('$static and $single', () => {
  it('puts statics on the constructor, even as name and length', () => {
    const $static = { name: 'Shown', length: 7, motto: () => 'measure' };
    const Meter = createContainer().define('meter', { $static });
    assert.deepEqual([Meter.name, Meter.length, Meter.motto()], ['Shown', 7, 'measure']);
    assert.equal(new Meter().motto, undefined);
  });

  it('builds a $single instance during define, without arguments', () => {
    const { define, resolve } = createContainer();
    const calls = [];
    const Clock = define('clock', { $single: true, $ctor: (...args) => void calls.push(args) });
    assert.deepEqual(calls, [[]]);
    const ways = [new Clock(1), Clock(), Clock.getInstance(), resolve('clock', { a: 1 })];
    assert.equal(new Set(ways).size, 1);
    assert.equal(ways[0].getType(), 'clock');
    assert.deepEqual(calls, [[]]);
  });

  it('wants $single to be exactly true', () => {
    const Clock = createContainer().define('clock', { $single: 1 });
    assert.notEqual(new Clock(), new Clock());
  });
});

describe('bad input', () => {
  const attempts = {
    'Wrong parameters in define': [(moa) => moa.define(), (moa) => moa.define('kept', {}, 1)],
    'Wrong parameters in resolve': [(moa) => moa.resolve(), (moa) => moa.resolve('kept', {}, 1)],
    'Wrong parameter definition in define': [1, 'text', true, undefined, () => {}, () => null].map(
      (definition) => (moa) => moa.define('kept', definition),
    ),
    'Wrong parameter definition in mixin': [(moa) => moa.mixin('m', {}), (moa) => moa.mixin('m')],
    'Wrong parameter type in define': [(moa) => moa.define(undefined, {})],
    'Wrong parameter mixType in mixin': [(moa) => moa.mixin(Symbol('m'), class {})],
    'Type ghost not found': [
      (moa) => moa.define('ghost'),
      (moa) => moa.resolve('ghost'),
      (moa) => moa.getTypeInfo('ghost'),
      (moa) => moa.define('kept', { $extend: 'ghost' }),
      (moa) => moa.define('kept', () => ({ $extend: 'ghost' })),
    ],
    'Type Symbol(ghost) not found': [(moa) => moa.resolve(Symbol('ghost'))],
    'Mixin type ghost not found': [
      (moa) => moa.define('kept', { $mixin: { alias: 'ghost' } }),
      (moa) => moa.define('kept', { $static: { $mixin: { alias: 'ghost' } } }),
    ],
    'Wrong parameter $ctor in define': [
      (moa) => moa.define('kept', { $ctor: 'text' }),
      (moa) => moa.define('kept', { $ctor: class {} }),
    ],
    'Wrong parameter $mixin in define': [(moa) => moa.define('kept', { $mixin: 'm' })],
    'Wrong parameter $static in define': [(moa) => moa.define('kept', { $static: 1 })],
    'Wrong parameter $di in define': [(moa) => moa.define('kept', { $di: 'kept' })],
    'Wrong parameter $di::$ctor in define': [(moa) => moa.define('kept', { $di: { $ctor: 'a' } })],
  };

  for (const [message, ways] of Object.entries(attempts)) {
    it(`throws "${message}" and changes nothing`, () => {
      const moa = createContainer();
      const Kept = moa.define('kept', {});
      for (const attempt of ways) assert.throws(() => attempt(moa), new Error(message));
      assert.deepEqual(moa.getRegistry(), { type: ['kept'], mixin: [] });
      assert.ok(moa.resolve('kept') instanceof Kept);
    });
  }
});
