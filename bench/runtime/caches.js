'use strict';

// Work that takes many shapes, keys or types in turn. A cache of fixed size looks best on one, and
// shows its price only here.

const { compileFunction } = require('node:vm');
const { chainBuilder, defineChain } = require('./chains.js');

/** @type {{ result?: unknown }} */
const kept = {};

/**
 * @typedef {object} Rotation
 * @property {string} title ends in what is counted
 * @property {number[]} counts
 * @property {(library: any, count: number) => () => unknown} prepare gives the operation
 */

/**
 * Makes `count` items, and gives an operation that uses the next of them.
 * @template T
 * @param {number} count
 * @param {(index: number) => T} make
 * @param {(item: T) => unknown} use
 */
function inTurn(count, make, use) {
  const items = Array.from({ length: count }, (_, index) => make(index));
  let next = 0;
  return () => use(items[(next = (next + 1) % count)]);
}

/**
 * A row of four fields, as a parser gives it. Its last key is one that no other row has.
 * @param {number} index
 */
const rowOf = (index) => JSON.parse(`{ "id": 1, "mail": "a", "total": 3, "extra${index}": 4 }`);

/**
 * A root type that takes its argument's fields, with one subtype.
 * @param {any} library
 */
function defineRow(library) {
  /** @type {(this: any, fields: object) => void} */
  const fill = function (fields) {
    Object.assign(this, fields);
  };
  const Row = library.createTypesCollection().define('Row', fill);
  Row.define('Checked', function () {});
  return Row;
}

/**
 * Defines `count` subtypes of one root.
 * @param {any} library
 * @param {number} count
 */
function defineSubtypes(library, count) {
  const types = library.createTypesCollection();
  const Root = types.define('Root', function () {});
  for (let i = 0; i < count; i++) Root.define(`T${i}`, function () {});
  return { types, Root };
}

/**
 * The permutation of `names` that has this number.
 * @param {string[]} names
 * @param {number} number
 */
function orderOf(names, number) {
  const left = [...names];
  return names.map(() => {
    const index = number % left.length;
    number = Math.floor(number / left.length);
    return left.splice(index, 1)[0];
  });
}

/** @type {Rotation[]} */
const ROTATIONS = [
  {
    title: '`parse`, chains',
    counts: [1, 1000],
    prepare: (library, count) =>
      inTurn(count, chainBuilder(defineChain(library)), (leaf) => library.utils.parse(leaf)),
  },
  {
    title: '`extract` of a plain object, shapes',
    counts: [1, 12, 1000],
    prepare: ({ utils }, count) => inTurn(count, rowOf, (row) => utils.extract(row)),
  },
  {
    title: '`extract` of an instance of a plain class, shapes',
    counts: [1, 1000],
    prepare({ utils }, count) {
      class Entity {
        save() {}
      }
      return inTurn(
        count,
        (index) => Object.assign(new Entity(), rowOf(index)),
        (row) => utils.extract(row),
      );
    },
  },
  {
    title: '`toJSON` of a plain object, shapes',
    counts: [1, 1000, 20_000],
    prepare: ({ utils }, count) => inTurn(count, rowOf, (row) => utils.toJSON(row)),
  },
  {
    title: '`extract` of one type, shapes',
    counts: [1, 12, 1000, 20_000],
    prepare(library, count) {
      const Row = defineRow(library);
      return inTurn(
        count,
        (index) => new new Row(rowOf(index)).Checked(),
        (row) => library.utils.extract(row),
      );
    },
  },
  {
    title: '`pick` of three keys, lists',
    counts: [1, 12, 1000, 20_000],
    prepare(library, count) {
      const row = new (defineRow(library))(rowOf(0));
      return inTurn(
        count,
        (index) => Object.keys(rowOf(index)).slice(1),
        (keys) => library.utils.pick(row, keys),
      );
    },
  },
  {
    title: '`pick` of one list, keys',
    counts: [100],
    prepare(library, count) {
      const keys = Array.from({ length: count }, (_, index) => `field${index}`);
      const row = new (defineRow(library))(Object.fromEntries(keys.map((key) => [key, 1])));
      return () => library.utils.pick(row, keys);
    },
  },
  {
    title: '`merge`, types of target',
    counts: [1, 12, 2000],
    prepare(library, count) {
      const types = library.createTypesCollection();
      const source = new (types.define('Source', function () {}))();
      return inTurn(
        count,
        (index) => new (types.define(`T${index}`, function () {}))(),
        (target) => library.utils.merge(source, target),
      );
    },
  },
  {
    title: '`lookup`, types',
    counts: [100, 10_000],
    prepare(library, count) {
      const { types } = defineSubtypes(library, count);
      return inTurn(
        count,
        (index) => `Root.T${index}`,
        (path) => types.lookup(path),
      );
    },
  },
  {
    title: '`parent(x, name)`, names',
    counts: [100, 10_000],
    prepare(library, count) {
      const leaf = chainBuilder(defineChain(library))();
      return inTurn(
        count,
        (index) => `T${index}`,
        (name) => library.utils.parent(leaf, name),
      );
    },
  },
  {
    title: 'a root by a factory, sources',
    counts: [100, 6000],
    prepare(library, count) {
      const types = library.createTypesCollection();
      // 1.3.1 moved factories from `define` to `lazy`.
      const method = library.lazy ? 'lazy' : 'define';
      /** @param {number} index */
      const factory = (index) => compileFunction(`return class T${index} { id = ${index}; }`);
      return inTurn(
        count,
        (index) => types[method](factory(index)),
        (Type) => new Type(),
      );
    },
  },
  {
    title: 'six flat steps, orders',
    counts: [100, 5000],
    prepare(library, count) {
      // The originals have no flat mode, and chain the steps.
      const types = library.createTypesCollection({ flat: true, strictChain: false });
      const Root = types.define('Root', function () {});
      const names = Array.from({ length: 8 }, (_, index) => `T${index}`);
      for (const name of names) Root.define(name, function () {});
      return inTurn(
        count,
        (index) => orderOf(names, index).slice(0, 6),
        (order) => order.reduce((row, name) => new row[name](), new Root()),
      );
    },
  },
];

/**
 * Calls `operation`, and keeps each result where the compiler cannot see that nobody reads it.
 * @param {() => unknown} operation
 * @param {number} calls
 */
function repeat(operation, calls) {
  for (let i = 0; i < calls; i++) kept.result = operation();
}

module.exports = { ROTATIONS, kept, repeat };
