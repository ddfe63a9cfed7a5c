'use strict';

// A chain has room for one parent, so a base class is really in it only for a root at home.

const assert = require('node:assert/strict');
const { EventEmitter } = require('node:events');
const { Readable, Transform, Writable } = require('node:stream');
const { pipeline } = require('node:stream/promises');
const { describe, it } = require('node:test');
const { inherits } = require('node:util');
const { createTypesCollection, getProps, utils } = require('mnemonica');

const newHost = () =>
  new (createTypesCollection().define('Host', function () {
    this.host = 'shop';
  }))();

/** Each gives an instance of the handler that `make` gives, in a place that has the field `host`. */
const PLACES = {
  'as a subtype': (make, ...args) => {
    const host = newHost();
    return host.__type__.define('Guest', make()).call(host, ...args);
  },
  'as a subtype from a factory': (make, ...args) => {
    const host = newHost();
    return host.__type__.lazy('Guest', make).call(host, ...args);
  },
  'on an existing object': (make, ...args) =>
    createTypesCollection()
      .define('Guest', make())
      .call({ host: 'shop' }, ...args),
  merged: (make, ...args) =>
    utils.merge(new (createTypesCollection().define('Guest', make()))(...args), newHost()),
};

/** A class and its base as compilers write them for ES5: each checks `this` and makes a new one. */
function compiledClass() {
  function check(self, constructor) {
    if (!(self instanceof constructor)) throw new TypeError('called without new');
  }
  function Base(size) {
    check(this, Base);
    this.size = size;
  }
  Base.prototype.double = function () {
    return 2 * this.size;
  };
  function Derived(size) {
    check(this, Derived);
    const self = Reflect.construct(Base, [size], Object.getPrototypeOf(this).constructor);
    self.given = getProps(self).__args__;
    return self;
  }
  inherits(Derived, Base);
  Object.defineProperty(Derived, 'prototype', { writable: false });
  return Object.setPrototypeOf(Derived, Base);
}

/** A stream class as it was written before there were classes. */
function oldStyle(Base) {
  function Old() {
    Base.call(this);
  }
  inherits(Old, Base);
  return Old;
}

for (const [place, build] of Object.entries(PLACES)) {
  describe(`a handler with a base class, ${place}`, () => {
    it('may be compiled to ES5', () => {
      const guest = build(compiledClass, 4);
      assert.equal(guest.double(), 8);
      assert.deepEqual(guest.extract(), { host: 'shop', size: 4, given: [4] });
    });

    it('may be an EventEmitter, whose methods are not fields', () => {
      const guest = build(() => class extends EventEmitter {});
      const heard = [];
      guest.on('sale', (sum) => heard.push(sum)).emit('sale', 5);
      assert.deepEqual(heard, [5]);
      assert.ok(guest instanceof EventEmitter);
      assert.deepEqual(Object.keys(guest.extract()), [...Object.keys(new EventEmitter()), 'host']);
    });

    it('may be a stream of any kind', async () => {
      const written = [];
      class Source extends Readable {
        _read() {
          this.push(this.host);
          this.push(null);
        }
      }
      class Shout extends Transform {
        _transform(chunk, _, done) {
          done(null, `${chunk}!`);
        }
      }
      class Sink extends Writable {
        _write(chunk, _, done) {
          written.push(`${chunk} to ${this.host}`);
          done();
        }
      }
      await pipeline(...[Source, Shout, Sink].map((Stream) => build(() => Stream)));
      assert.deepEqual(written, ['shop! to shop']);
    });

    it('may be a stream made with `util.inherits`', () => {
      assert.equal(build(() => oldStyle(Readable)).readable, true);
      assert.equal(build(() => oldStyle(Transform)).writable, true);
    });
  });
}

describe('a root type', () => {
  it('may extend Error', () => {
    const Declined = createTypesCollection().define('Declined', class extends RangeError {});
    const error = new Declined('no funds');
    assert.ok(error instanceof RangeError && error instanceof Declined);
    assert.equal(error.message, 'no funds');
  });
});
