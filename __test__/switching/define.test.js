'use strict';

// Forms of `define` and `lookup` that the originals accept. Each program runs on the edition that
// has the form, and here.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const mnemonica = require('mnemonica');
const { assertRefused, shop } = require('../support/core.js');

const { errors, utils } = mnemonica;

function asOn(edition, title, expected, program) {
  test(`${title}, as on ${edition}`, () => {
    for (const library of [require(`mnemonica-${edition}`), mnemonica])
      assert.deepEqual(program(library.createTypesCollection()), expected);
  });
}

asOn('1.3', 'a config may stand in place of the handler', [true, false, 'Flag'], (types) => {
  const Marker = types.define('Marker', { submitStack: true });
  const Flag = types.define('Marker.Flag', { strictChain: false });
  const flag = new new Marker().Flag();
  return [Marker.config.submitStack, Flag.config.strictChain, flag.constructor.name];
});

test('such a config has members too, and only a plain object is one', async () => {
  const { types, Order, order } = shop();
  Order.define('Tagged', { tag: 'gift', submitStack: true });
  assert.deepEqual(utils.pick(order.Tagged(), 'tag', 'submitStack'), {
    tag: 'gift',
    submitStack: undefined,
  });
  for (const mistake of [[], new Map(), Promise.resolve(), await import('node:os'), 5, 'text'])
    assertRefused(() => types.define('Thing', mistake), errors.HANDLER_MUST_BE_A_FUNCTION);
});

const PATHS = {
  'Shelf[Book]': 'Book',
  'Shelf[Book][Page]': 'Page',
  'Shelf[Book].Page': 'Page',
  'Shelf/Book[ Page ]': 'Page',
  '[Shelf].[Book]': 'Book',
  'Shelf[Page]': undefined,
  'Shelf[Book.Page]': undefined,
  "Shelf['Book']": undefined,
  'Shelf[]': undefined,
  'Shelf[Book': undefined,
};

asOn('1.3', 'a path may have brackets', Object.values(PATHS), (types) => {
  types.define('Shelf');
  types.define('Shelf[Book]', function () {}).define('Page');
  return Object.keys(PATHS).map((path) => types.lookup(path)?.TypeName);
});

test('brackets stay in a name that does not start with a type', () => {
  const { types } = shop();
  const List = types.define('List[T]');
  assert.deepEqual([List.TypeName, types.lookup('List[T]')], ['List[T]', List]);
});

asOn('0.9', 'a factory in first place may have parameters', [1, 2, 3], (types) => {
  const withSize = (size) =>
    class Made {
      size = size;
    };
  return [
    types.define(function (options = { size: 1 }) {
      return class Defaulted {
        size = options.size;
      };
    }),
    types.define(function (size = 2) {
      return withSize(size);
    }),
    types.define(function (_unused) {
      return function Plain() {
        this.size = 3;
      };
    }),
  ].map((Type) => new Type().size);
});

asOn('0.9', 'so may a factory after the path of a type', ['Bare', 'Known', 'Inner'], (types) => {
  const Box = types.define('Box');
  class Known {}
  types.define('Box', (_unused) => class Bare {});
  types.define('Box', (..._unused) => Known);
  types.define('Box', function (Base = Object) {
    class Inner extends Base {}
    return Inner;
  });
  return [...Box.subtypes.keys()];
});

test('a handler with parameters is not run when its name is taken', () => {
  const { types } = shop();
  const Log = { write: () => assert.fail('the handler ran') };
  for (const handler of [(line) => Log.write(line), ({ Made }) => Made, (...all) => Log.write(all)])
    assertRefused(() => types.define('Order', handler), errors.ALREADY_DECLARED);
});

asOn('1.3', "a factory that names no type leaves the path's name taken", true, (types) => {
  types.define('Box');
  try {
    return types.define('Box', () => function lower() {});
  } catch (error) {
    return error.message.startsWith('this type has already been declared : Box');
  }
});

asOn('1.3', '`constructHandler` is one function', true, (types) => {
  const Box = types.define('Box', function () {});
  const [first, second] = [Box.constructHandler, Box.constructHandler];
  return first === second;
});
