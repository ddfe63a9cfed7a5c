'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { createContainer } = require('mnemonica/moa');

const $ctor = () => assert.fail('validate constructs nothing');

function cyclesOf(needs) {
  const { define, validate } = createContainer();
  for (const [name, targets] of Object.entries(needs)) {
    define(name, { $ctor, $di: { ...[...targets].map((type) => ({ type })) } });
  }
  return validate().map(({ path }) => path.join(''));
}

describe('validate', () => {
  it('finds nothing wrong with diamonds, constructors and data that has a type', () => {
    const { define, validate } = createContainer();
    define('disk', { $ctor, $di: { App: { type: 'app', instance: 'ctor', lifestyle: 'unused' } } });
    define('app', { $ctor, $di: { a: 'disk', b: 'disk', db: { type: 'pg', instance: 'eu-1' } } });
    assert.deepEqual(validate(), []);
  });

  it('lists every problem at once, and where it is', () => {
    const { define, validate } = createContainer();
    define('gone', {});
    define('alias', { $di: { $current: 'gone' } });
    define('a', { $ctor, $di: { $ctor: { old: 'gone' }, b: { type: 'b', lifestyle: 'ever' } } });
    define('b', { $ctor, $di: { $current: { instance: 'copy' }, $proto: { a: 'a' } } });
    define('gone', null);
    const missing = { kind: 'missing', message: 'Type gone not found' };
    const bad = (type, kind) => {
      const message = `Wrong parameter ${type}::$di::$current::${kind} in resolve`;
      return { kind, message, type };
    };
    const path = ['a', 'b', 'a'];
    assert.deepEqual(validate(), [
      { ...missing, type: 'alias', section: '$current' },
      { ...missing, type: 'a', section: '$ctor', key: 'old' },
      { ...bad('a', 'lifestyle'), section: '$prop', key: 'b' },
      { ...bad('b', 'instance'), section: '$current' },
      { kind: 'cycle', message: 'Circular dependency: a -> b -> a', type: 'a', path },
    ]);
  });

  it('reports a string that names a later type only if it is strict', () => {
    const { define, resolve, validate } = createContainer();
    const key = Symbol('key');
    const $di = { mailer: 'mailer', $ctor: { [key]: 'mailer' }, $proto: { post: 'mailer' } };
    define('signup', { $di: { ...$di, own: 'signup', text: 'EUR', asked: { type: 'mailer' } } });
    assert.deepEqual(validate({ strict: true }), []);

    define('mailer', {});
    assert.equal(resolve('signup').mailer, 'mailer');
    assert.deepEqual([validate(), validate({}), validate({ strict: false })], [[], [], []]);
    const message =
      'Type mailer was defined after the $di that names it, so its name is injected as text: ' +
      'define it first, or ask for it as { type }';
    const late = { kind: 'late', message, type: 'signup' };
    assert.deepEqual(validate({ strict: true }), [
      { ...late, section: '$ctor', key },
      { ...late, section: '$proto', key: 'post' },
      { ...late, section: '$prop', key: 'mailer' },
    ]);

    define('signup', { $di });
    assert.equal(resolve('signup').mailer.getType(), 'mailer');
    assert.deepEqual(validate({ strict: true }), []);
  });

  it('still lists the faults if it is strict, and refuses a `strict` that is no boolean', () => {
    const { define, validate } = createContainer();
    define('a', { $di: { b: 'b', self: { type: 'a' } } });
    define('b', {});
    const kinds = validate({ strict: true }).map(({ kind }) => kind);
    assert.deepEqual(kinds, ['cycle', 'late']);
    const message = 'Wrong parameter strict in validate';
    assert.throws(() => validate({ strict: 'yes' }), { message });
  });

  it('lists each cycle once, also where cycles overlap', () => {
    const needs = { t: 'a', a: 'bbc', b: 'd', c: 'd', d: 'a', s: 's' };
    assert.deepEqual(cyclesOf(needs), ['abda', 'acda', 'ss']);
  });

  it('stops at a hundred cycles among types that all need each other', () => {
    const names = 'abcdefghijklmnopqrstuvwxy';
    const needs = Object.fromEntries([...names].map((name) => [name, names]));
    const found = cyclesOf({ ...needs, z: 'z' });
    assert.deepEqual([new Set(found).size, found.at(-1)], [101, 'zz']);
  });
});
