'use strict';

// How the cost of one unit of work changes with size. A level row is linear growth.

const { time } = require('../lib/harness.js');
const { handlerWith, spreadWith } = require('./mix.js');

/**
 * @typedef {object} Series
 * @property {string} title
 * @property {number[]} sizes
 * @property {boolean} [isPerUnit] the operation covers `size` units, and is divided by that
 * @property {(library: any, size: number) => () => unknown} prepare
 */

const TYPES = [100, 1000, 10_000];
const FIELDS = [10, 100, 1000];
const DEPTHS = [10, 100, 1000];

/**
 * A root with `size` subtypes.
 * @param {any} library
 * @param {number} size
 */
function wideRoot(library, size) {
  const Root = library.createTypesCollection().define('Root');
  for (let i = 0; i < size; i++)
    Root.define(
      `T${i}`,
      /** @this {any} */ function () {
        this.field = i;
      },
    );
  return Root;
}

/**
 * Gives a builder of a root and one child with `size` fields.
 * @param {any} library
 * @param {number} size
 */
function withFields(library, size) {
  const Root = library.createTypesCollection().define('Root');
  Root.define('Child', handlerWith('field', size));
  return () => new Root().Child(1);
}

/**
 * Gives a builder of a chain that is `size` steps deep.
 * @param {any} library
 * @param {number} size
 */
function deep(library, size) {
  const Root = library.createTypesCollection().define('Root');
  for (let i = 1, type = Root; i < size; i++)
    type = type.define('Next', handlerWith(`step${i}`, 2));
  return () => {
    let instance = new Root();
    for (let i = 1; i < size; i++) instance = instance.Next(i);
    return instance;
  };
}

/**
 * @param {number} size
 */
function bareDeep(size) {
  const handlers = Array.from({ length: size }, (_, i) => handlerWith(`step${i}`, 2));
  return () => {
    let instance = {};
    for (const handler of handlers) handler.call((instance = Object.create(instance)), 1);
    return instance;
  };
}

/**
 * @param {(library: any, size: number) => () => unknown} builder
 * @param {string} utility
 * @param {unknown[]} args
 * @returns {Series['prepare']}
 */
function reading(builder, utility, ...args) {
  return (library, size) => {
    const instance = builder(library, size)();
    return () => library.utils[utility](instance, ...args);
  };
}

/** @type {Series[]} */
const SERIES = [
  {
    title: 'types: `define`, per type',
    sizes: TYPES,
    isPerUnit: true,
    prepare: (library, size) => () => new (wideRoot(library, size))(),
  },
  {
    title: 'types: a root and a child',
    sizes: TYPES,
    prepare(library, size) {
      const Root = wideRoot(library, size);
      return () => new Root().T50();
    },
  },
  {
    title: 'fields: a root and a child, per field',
    sizes: FIELDS,
    isPerUnit: true,
    prepare: withFields,
  },
  {
    title: 'fields: `extract`, per field',
    sizes: FIELDS,
    isPerUnit: true,
    prepare: reading(withFields, 'extract'),
  },
  {
    title: 'flat: a step on a wide parent, per field',
    sizes: FIELDS,
    isPerUnit: true,
    prepare(library, size) {
      const Wide = library
        .createTypesCollection({ flat: true })
        .define('Wide', handlerWith('field', size));
      Wide.define('Next', handlerWith('next', 2));
      const wide = new Wide(1);
      return () => new wide.Next(2);
    },
  },
  {
    title: 'flat: `{ ...row }` of the same, per field',
    sizes: FIELDS,
    isPerUnit: true,
    prepare(_, size) {
      const wide = spreadWith('field', size)(undefined, 1);
      const next = spreadWith('next', 2);
      return () => next(wide, 2);
    },
  },
  { title: 'depth: a fresh chain, per step', sizes: DEPTHS, isPerUnit: true, prepare: deep },
  {
    title: 'depth: bare `Object.create`, per step',
    sizes: DEPTHS,
    isPerUnit: true,
    prepare: (_, size) => bareDeep(size),
  },
  {
    title: 'depth: `extract`, per step',
    sizes: DEPTHS,
    isPerUnit: true,
    prepare: reading(deep, 'extract'),
  },
  {
    title: 'depth: `parent(x, root)`, per step',
    sizes: DEPTHS,
    isPerUnit: true,
    prepare: reading(deep, 'parent', 'Root'),
  },
  {
    title: 'Moa: `resolve`, per object',
    sizes: [10, 100, 1000],
    isPerUnit: true,
    prepare(_, size) {
      const { define, resolve } = require('../../entries/moa.js');
      define('part0', {});
      for (let i = 1; i < size; i++)
        define(`part${i}`, { $di: { $prop: { inner: `part${i - 1}` } } });
      return () => resolve(`part${size - 1}`);
    },
  },
];

/**
 * @param {Series} series
 * @param {any} library
 * @param {number} size
 */
async function measureGrowth({ prepare, isPerUnit }, library, size) {
  const { median, low, high } = await time(prepare(library, size));
  const units = isPerUnit ? size : 1;
  return { median: median / units, low: low / units, high: high / units };
}

module.exports = { SERIES, measureGrowth };
