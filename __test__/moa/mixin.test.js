'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { createContainer } = require('mnemonica/moa');

function withMixins() {
  const moa = createContainer();
  moa.mixin('loud', function () {
    this.say = function () {
      return this.word.toUpperCase();
    };
    this.shout = function () {
      return `${this.word}!`;
    };
  });
  moa.mixin('echo', function () {
    this.say = function () {
      return this.word.repeat(2);
    };
  });
  return moa;
}

describe('mixin', () => {
  it('adds own members to the prototype, and an alias that all instances share', () => {
    const Bird = withMixins().define('bird', { $mixin: { voice: 'loud' }, word: 'caw' });
    assert.deepEqual(Object.keys(Bird.prototype), ['say', 'shout', 'voice', 'word', 'getType']);
    assert.equal(new Bird().shout(), 'caw!');
    assert.equal(new Bird().voice, new Bird().voice);
  });

  it('loses to an own member, which can still call it by its alias', () => {
    const Bird = withMixins().define('bird', {
      $mixin: { voice: 'loud' },
      word: 'caw',
      say() {
        return `<${this.voice.say.call(this)}>`;
      },
    });
    assert.equal(new Bird().say(), '<CAW>');
  });

  it('loses to a later mixin and wins over the parent', () => {
    const { define } = withMixins();
    define('animal', { say: () => '', shout: () => '', word: 'caw' });
    const bird = new (define('bird', { $extend: 'animal', $mixin: { a: 'loud', b: 'echo' } }))();
    assert.deepEqual([bird.say(), bird.shout()], ['cawcaw', 'caw!']);
    assert.deepEqual([bird.a.say.call(bird), bird.b.say.call(bird)], ['CAW', 'cawcaw']);
  });

  it('applies to the constructor under $static, apart from the prototype', () => {
    const Bird = withMixins().define('bird', {
      $mixin: { voice: 'loud' },
      word: 'caw',
      $static: { $mixin: { voice: 'echo' }, word: 'coo' },
    });
    assert.deepEqual([Bird.say(), Bird.voice.say.call(Bird)], ['coocoo', 'coocoo']);
    assert.deepEqual(Object.keys(Bird), ['say', 'voice', 'word']);
    assert.equal(new Bird().say(), 'CAW');
  });

  it('takes a class, with the methods that it inherits', () => {
    const { define, mixin } = createContainer();
    class Walks {
      move = 'walk';
      legs() {
        return 2;
      }
    }
    class Flies extends Walks {
      wings() {
        return 2 * this.legs();
      }
    }
    mixin('flies', Flies);
    const Bird = define('bird', { $mixin: { flight: 'flies' } });
    const bird = new Bird();
    assert.deepEqual([bird.move, bird.wings(), bird.constructor], ['walk', 4, Bird]);
    assert.ok(bird.flight instanceof Flies);
  });

  it('is replaced and deleted without touching the types that have it', () => {
    const { define, mixin } = withMixins();
    const definition = { $mixin: { voice: 'loud' }, word: 'caw' };
    const Bird = define('bird', definition);
    assert.equal(
      mixin('loud', function () {}),
      undefined,
    );
    assert.equal(new (define('mute', definition))().say, undefined);
    assert.deepEqual([mixin('loud', null), mixin('loud', null)], [undefined, undefined]);
    assert.equal(new Bird().say(), 'CAW');
    assert.throws(() => define('late', definition), new Error('Mixin type loud not found'));
  });
});

describe('the registry', () => {
  it('lists types and mixins apart, oldest first, in fresh arrays', () => {
    const { define, getRegistry } = withMixins();
    for (const name of ['loud', '2', '1', 'loud']) define(name, {});
    getRegistry().type.pop();
    assert.deepEqual(getRegistry(), { type: ['loud', '2', '1'], mixin: ['loud', 'echo'] });
  });

  it('is emptied by clear', () => {
    const { define, resolve, clear, getRegistry } = withMixins();
    define('bird', {});
    resolve('bird');
    assert.equal(clear(), undefined);
    assert.deepEqual(getRegistry(), { type: [], mixin: [] });
    assert.throws(() => resolve('bird'), new Error('Type bird not found'));
    assert.throws(() => define('bird', { $mixin: { a: 'echo' } }), /Mixin type echo not found/);
  });
});
