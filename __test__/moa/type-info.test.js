'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { createContainer } = require('mnemonica/moa');

const item = (type, lifestyle = 'transient') => ({ type, instance: 'item', lifestyle });

function normalised($di) {
  const { define, getTypeInfo } = createContainer();
  define('plain', {});
  define('one', { $di: { $current: { lifestyle: 'singleton', note: 'kept' } } });
  define('maker', { $di: { $current: { instance: 'ctor' } } });
  define('alias', { $di: { $current: 'plain' } });
  define('own', { $di });
  define('later', {});
  return getTypeInfo('own').$di;
}

describe('getTypeInfo', () => {
  it('gives the name, the parent, the mixins and $di', () => {
    const { define, mixin, getTypeInfo } = createContainer();
    mixin('logs', function () {});
    define('job', {});
    define('backup', { $extend: 'job', $mixin: { log: 'logs' }, $di: { a: 'job', b: 'backup' } });
    assert.deepEqual(getTypeInfo('backup'), {
      $type: 'backup',
      $basetype: 'job',
      $mixin: { log: 'logs' },
      $di: { $current: item('backup'), $prop: { a: item('job'), b: 'backup' } },
    });
    assert.deepEqual(getTypeInfo('job'), {
      $type: 'job',
      $basetype: undefined,
      $mixin: undefined,
      $di: { $current: item('job') },
    });
  });

  it('shows only the declared sections, and moves top-level keys into $prop', () => {
    const $current = item('own');
    assert.deepEqual(normalised({ $ctor: {} }), { $current, $ctor: {} });
    assert.deepEqual(normalised({ a: 1, $prop: { a: 2, b: 3 }, $ctor: { a: 4 } }), {
      $current,
      $ctor: { a: 4 },
      $prop: { a: 1, b: 3 },
    });
  });

  for (const [written, expected] of [
    [{ type: 'plain', lifestyle: 'singleton' }, item('own', 'singleton')],
    [{ instance: 'ctor' }, { type: 'own', instance: 'ctor' }],
    [{ lifetime: 'singleton' }, { ...item('own'), lifetime: 'singleton' }],
    [{ lifestyle: 7 }, item('own', 7)],
    ['one', item('one')],
  ]) {
    it(`normalises $current: ${JSON.stringify(written)}`, () => {
      assert.deepEqual(normalised({ $current: written }).$current, expected);
    });
  }

  for (const [section, written, expected] of [
    ['$prop', 'plain', item('plain')],
    ['$ctor', 'one', { ...item('one', 'singleton'), note: 'kept' }],
    ['$prop', 'maker', { type: 'maker', instance: 'ctor' }],
    ['$prop', 'alias', item('plain')],
    ['$proto', 'plain', item('plain', 'singleton')],
    ['$prop', 'later', 'later'],
    ['$prop', { type: 'one' }, item('one')],
    ['$prop', { type: 'later', note: 1 }, { ...item('later'), note: 1 }],
    ['$prop', { ...item('one'), instance: 'ctor' }, { type: 'one', instance: 'ctor' }],
    ['$prop', { type: 'one', instance: 'copy' }, { ...item('one'), instance: 'copy' }],
    ['$prop', { type: 'one', lifestyle: 'ever' }, item('one', 'ever')],
    ['$prop', { type: 5 }, { type: 5 }],
    ['$prop', [1, { a: 2 }], [1, { a: 2 }]],
  ]) {
    it(`normalises ${JSON.stringify(written)} under ${section}`, () => {
      assert.deepEqual(normalised({ [section]: { key: written } })[section], { key: expected });
    });
  }
});
