'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { createContainer } = require('mnemonica/moa');
const { describeColdAndHot } = require('../support/moa.js');

const SINGLETON = { $di: { $current: { lifestyle: 'singleton' } } };

function $ctor(...args) {
  this.args = args;
}

describeColdAndHot('resolve', (setUp) => {
  it('injects into the argument, the prototype and the instance', () => {
    const { define, resolve, prepare } = setUp();
    const [Wheel, Plant] = [define('wheel', {}), define('plant', {})];
    const Car = define('car', {
      $ctor,
      $di: {
        $ctor: { front: { type: 'wheel', instance: 'item', lifestyle: 'transient' }, tag: 'new' },
        $prop: { spare: 'wheel' },
        $proto: { Maker: { type: 'plant', instance: 'ctor' } },
        plant: { type: 'plant', instance: 'item', lifestyle: 'singleton' },
        seats: 4,
      },
    });
    prepare('car');
    const [car, other] = [resolve('car'), resolve('car')];
    assert.deepEqual(
      { ...car },
      {
        args: [{ front: new Wheel(), tag: 'new' }],
        spare: new Wheel(),
        plant: new Plant(),
        seats: 4,
      },
    );
    assert.equal(Car.prototype.Maker, Plant);
    assert.equal(car.plant, other.plant);
    assert.equal(new Set([car.spare, other.spare, car.args[0].front]).size, 3);
    assert.deepEqual({ ...new Car() }, { args: [] });
  });

  it('injects literals by reference, under any key', () => {
    const { define, resolve, prepare } = setUp();
    const keys = [Symbol('key'), '0', '"]; throw 1; //', '`${a}`\n', '\ud800', 'constructor'];
    const values = [{}, () => {}, undefined, 'later', [], { type: 'mysql', instance: 'eu-1' }];
    const entries = Object.fromEntries(keys.map((key, index) => [key, values[index]]));
    define('*/ throw 1', { $ctor, $di: { ...entries, $ctor: entries } });
    define('later', {});
    prepare('*/ throw 1');
    const made = resolve('*/ throw 1');
    for (const receiver of [made, made.args[0]]) {
      for (const key of keys) assert.ok(Object.hasOwn(receiver, key));
      for (const key of keys) assert.equal(receiver[key], entries[key]);
    }
  });

  it('overlays the parameters with the $ctor entries, for the requested type alone', () => {
    const { define, resolve, prepare } = setUp();
    define('wheel', { $ctor });
    define('car', { $ctor, $di: { $ctor: { seats: 4 }, wheel: 'wheel' } });
    prepare('car');
    const car = resolve('car', { seats: 2, colour: 'red' });
    assert.deepEqual([car.args, car.wheel.args], [[{ seats: 4, colour: 'red' }], [{}]]);
    assert.deepEqual([resolve('wheel').args, resolve('wheel', null).args], [[{}], [{}]]);
  });

  it('keeps what is special about parameters that are not a plain object', () => {
    const { define, resolve, prepare } = setUp();
    class Order {
      id = 1;
      get seats() {
        return 2;
      }
    }
    define('bare', { $ctor });
    define('car', { $ctor, $di: { $ctor: { seats: 4 } } });
    ['bare', 'car'].forEach(prepare);
    for (const params of [new Map(), [1], 'text']) {
      assert.equal(resolve('bare', params).args[0], params);
    }
    const [order] = resolve('car', Object.freeze(new Order())).args;
    assert.deepEqual([order instanceof Order, order.id, order.seats], [true, 1, 4]);
    assert.throws(() => resolve('car', 'text'), new Error('Wrong parameter paramsObj in resolve'));
  });

  it('assigns $prop entries after the constructor, through setters', () => {
    const { define, resolve, prepare } = setUp();
    define('car', {
      $ctor() {
        this.seats = 0;
      },
      set colour(value) {
        this.paint = `${value}, ${this.seats} seats`;
      },
      $di: { seats: 4, colour: 'red' },
    });
    prepare('car');
    assert.deepEqual({ ...resolve('car') }, { seats: 4, paint: 'red, 4 seats' });
  });

  it('follows $current to a constructor or to another type', () => {
    const { define, resolve, prepare } = setUp();
    const Maker = define('maker', { $di: { $current: { instance: 'ctor' } } });
    define('store', { $di: { $current: 'disk' } });
    define('disk', { $ctor, $di: { size: 1 } });
    define('app', { $di: { Maker: 'maker', store: 'store', made: { type: 'maker' } } });
    ['maker', 'store', 'app'].forEach(prepare);
    assert.equal(resolve('maker'), Maker);
    assert.deepEqual({ ...resolve('store', { a: 1 }) }, { args: [{ a: 1 }], size: 1 });
    const app = resolve('app');
    assert.deepEqual(
      [app.Maker, app.store.getType(), app.made.getType()],
      [Maker, 'disk', 'maker'],
    );
  });

  it('shares each singleton as widely as it is declared', () => {
    const { define, resolve, prepare } = setUp();
    define('pool', SINGLETON);
    const own = { type: 'pool', lifestyle: 'singleton' };
    const $proto = { inherited: 'pool', apart: { type: 'pool' } };
    define('app', { $di: { named: 'pool', a: own, b: own, fresh: { type: 'pool' }, $proto } });
    ['pool', 'app'].forEach(prepare);
    const [first, second, pool] = [resolve('app'), resolve('app'), resolve('pool', { a: 1 })];
    for (const key of ['named', 'a', 'b', 'apart']) assert.equal(first[key], second[key]);
    for (const key of ['named', 'inherited']) assert.equal(first[key], pool);
    assert.equal(new Set([pool, first.a, first.b, first.apart, first.fresh, second.fresh]).size, 6);
  });

  it('looks each dependency up by name, in its latest definition', () => {
    const { define, resolve, prepare } = setUp();
    const descriptor = { type: 'late' };
    define('disk', { version: 1 });
    define('app', { $di: { disk: 'disk', late: descriptor } });
    prepare('app');
    assert.deepEqual([resolve('app').disk.version, resolve('app').late], [1, descriptor]);
    define('disk', { $di: { version: 2 } });
    define('late', {});
    assert.deepEqual([resolve('app').disk.version, resolve('app').late.getType()], [2, 'late']);
  });
});

describe('resolve', () => {
  it('goes through $ctor entries, $proto entries, the constructor and $prop entries', () => {
    const { define, resolve } = createContainer();
    const log = [];
    const logging = (name, $di) => define(name, { $ctor: () => void log.push(name), $di });
    for (const name of ['prop', 'proto', 'ctor']) logging(name);
    logging('owner', { a: 'prop', $proto: { b: 'proto' }, $ctor: { c: 'ctor' } });
    assert.deepEqual(log, []);
    resolve('owner');
    assert.deepEqual(log.splice(0), ['ctor', 'proto', 'owner', 'prop']);
    resolve('owner');
    assert.deepEqual(log, ['ctor', 'owner', 'prop']);
  });

  it('fills the prototype once, over its members, for subtypes and plain instances too', () => {
    const { define, resolve } = createContainer();
    define('log', { version: 1 });
    const Job = define('job', { log: 'none', $di: { $proto: { log: 'log' } } });
    const [early, Backup] = [new Job(), define('backup', { $extend: 'job' })];
    assert.equal(early.log, 'none');
    const { log } = resolve('job');
    define('log', null);
    for (const job of [early, new Backup(), resolve('job')]) assert.equal(job.log, log);
    assert.equal(log.version, 1);
  });

  it('gives a singleton the parameters of its first use', () => {
    const { define, resolve } = createContainer();
    define('pool', { ...SINGLETON, $ctor });
    resolve('pool', { size: 1 });
    assert.deepEqual(resolve('pool', { size: 2 }).args, [{ size: 1 }]);
  });

  it('does not mind a fault behind a singleton that exists', () => {
    const { define, resolve } = createContainer();
    define('driver', {});
    define('pool', { $di: { ...SINGLETON.$di, driver: 'driver' } });
    define('app', { $di: { pool: 'pool', own: { type: 'pool', lifestyle: 'singleton' } } });
    const before = resolve('app');
    define('driver', null);
    assert.equal(resolve('pool'), before.pool);
    assert.equal(resolve('app').own, before.own);
  });

  for (const option of ['instance', 'lifestyle']) {
    it(`blames a bad ${option} anywhere on the requested type, before building anything`, () => {
      const { define, resolve } = createContainer();
      define('leaf', { $ctor: () => assert.fail('built') });
      define('middle', { $di: { $ctor: { fine: 'leaf' }, leaf: { type: 'leaf', [option]: 'x' } } });
      define('top', { $di: { middle: 'middle' } });
      define('self', { $di: { $current: { [option]: 0 } } });
      for (const name of ['top', 'self']) {
        const message = `Wrong parameter ${name}::$di::$current::${option} in resolve`;
        assert.throws(() => resolve(name), new Error(message));
      }
    });
  }

  it('plans a ladder of diamonds without walking its 2^200 paths', () => {
    const { define, resolve, validate } = createContainer();
    define('0', {});
    for (let rung = 1; rung <= 200; rung++) {
      define(`${rung}`, { $di: { ...SINGLETON.$di, left: `${rung - 1}`, right: `${rung - 1}` } });
    }
    assert.deepEqual(validate(), []);
    assert.equal(resolve('200').left.right, resolve('198'));
  });
});
