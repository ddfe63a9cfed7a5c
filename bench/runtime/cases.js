'use strict';

const { time } = require('../lib/harness.js');
const chains = require('./chains.js');
const { loadLibrary } = require('./libraries.js');
const { applicationMix, bareMix } = require('./mix.js');

const { FUNCTIONS, defineChain, chainBuilder, bareChain, bareStep } = chains;

/** @import { Spread } from '../lib/harness.js' */

/**
 * @typedef {object} Case
 * @property {string} title
 * @property {(library: string) => Promise<Spread> | Spread} measure
 * @property {() => Promise<Spread> | Spread} [floor]
 * @property {string} [unit]
 * @property {number} [processes] how many to take the median of
 */

/**
 * @param {string} title
 * @param {(library: any) => () => unknown} prepare gives the operation
 * @param {() => () => unknown} [prepareFloor]
 * @returns {Case}
 */
function timed(title, prepare, prepareFloor) {
  return {
    title,
    measure: (library) => time(prepare(loadLibrary(library))),
    floor: prepareFloor && (() => time(prepareFloor())),
  };
}

/**
 * A case that works on the last instance of one chain.
 * @param {string} title
 * @param {(leaf: any, library: any, types: any) => () => unknown} prepare
 */
function onLeaf(title, prepare) {
  return timed(title, (library) => {
    const types = defineChain(library);
    return prepare(chainBuilder(types)(), library, types);
  });
}

/**
 * Hands out its items in turn, so that the compiler cannot treat an operand as a constant.
 * @template T
 * @param {T[]} items
 */
function inTurn(items) {
  let next = 0;
  return () => items[(next = (next + 1) % items.length)];
}

/** @param {number} value */
const exactly = (value) => ({ median: value, low: value, high: value });

/** @param {() => unknown} build */
function heapHeld(build) {
  const used = () => {
    for (let i = 0; i < 3; i++) global.gc?.();
    return process.memoryUsage().heapUsed;
  };
  for (let i = 0; i < 1000; i++) build();
  const before = used();
  const held = Array.from({ length: 5000 }, build);
  return exactly((used() - before) / held.length);
}

/** @type {Case[]} */
const CASES = [
  timed(
    'root instance',
    (library) => {
      const { A } = defineChain(library);
      return () => new A(1);
    },
    () => () => bareStep(Object.prototype, 0),
  ),
  timed('root instance of a class', (library) => {
    const { A } = defineChain(library, chains.CLASSES);
    return () => new A(1);
  }),
  timed(
    'one more child of the same parent',
    (library) => {
      const parent = new (defineChain(library).A)(1);
      return () => new parent.B(2);
    },
    () => {
      const parent = bareStep(Object.prototype, 0);
      return () => bareStep(parent, 1);
    },
  ),
  timed(
    'fresh chain of four, functions',
    (library) => chainBuilder(defineChain(library)),
    () => bareChain,
  ),
  timed('fresh chain of four, classes', (library) =>
    chainBuilder(defineChain(library, chains.CLASSES)),
  ),
  timed('fresh chain of four, a pre and a post hook', (library) => {
    const types = defineChain(library);
    const seen = { pre: 0, post: 0 };
    types.registerHook(
      'preCreation',
      (/** @type {any} */ data) => void (seen.pre += data.args.length),
    );
    types.registerHook(
      'postCreation',
      (/** @type {any} */ data) => void (seen.post += data.TypeName.length),
    );
    return chainBuilder(types);
  }),
  timed('fresh chain of four, factories', (library) =>
    chainBuilder(chains.defineFactoryChain(library)),
  ),
  timed('fresh chain of four, `isolatePrototypes`', (library) =>
    chainBuilder(defineChain(library, FUNCTIONS, { isolatePrototypes: true })),
  ),
  timed('async chain of four, one `await`', (library) => {
    const { A } = defineChain(library, chains.ASYNC_FUNCTIONS);
    return () => new A(1).B(2).C(3).D(4);
  }),
  timed('chain of four in a mix of 200 types', applicationMix, bareMix),
  timed('the same mix, with handlers that make calls', (library) =>
    applicationMix(library, 'Math.abs(value)'),
  ),
  {
    title: 'heap held per chain',
    unit: 'B',
    measure: (library) => heapHeld(chainBuilder(defineChain(loadLibrary(library)))),
    floor: () => heapHeld(bareChain),
  },
  onLeaf('`instanceof` an ancestor', (leaf, _, { A }) => {
    const next = inTurn([leaf, leaf]);
    return () => next() instanceof A;
  }),
  onLeaf(
    '`utils.parent(x, name)`',
    (leaf, { utils }) =>
      () =>
        utils.parent(leaf, 'A'),
  ),
  onLeaf("`lookup('A.B.C')`", (_, __, types) => () => types.lookup('A.B.C')),
  onLeaf(
    '`extract`',
    (leaf, { utils }) =>
      () =>
        utils.extract(leaf),
  ),
  onLeaf('`extract`, 1,000 chains in turn', (_, { utils }, types) => {
    const next = inTurn(Array.from({ length: 1000 }, chainBuilder(types)));
    return () => utils.extract(next());
  }),
  onLeaf(
    '`toJSON`',
    (leaf, { utils }) =>
      () =>
        utils.toJSON(leaf),
  ),
  onLeaf(
    '`pick` of three keys',
    (leaf, { utils }) =>
      () =>
        utils.pick(leaf, 'a1', 'c2', 'd1'),
  ),
  onLeaf(
    '`pick` of a list of three keys',
    (leaf, { utils }) =>
      () =>
        utils.pick(leaf, ['a1', 'c2', 'd1']),
  ),
  timed('`extract` of a plain object', ({ utils }) => {
    const plain = { a: 1, b: 2, c: 3, d: 4 };
    return () => utils.extract(plain);
  }),
  onLeaf(
    '`parse`',
    (leaf, { utils }) =>
      () =>
        utils.parse(leaf),
  ),
  // 1.3.1 has no instance methods, and 0.9 no `utils.fork`.
  onLeaf('`fork`', (leaf, { utils }) =>
    leaf.fork ? () => leaf.fork(5) : () => utils.fork(leaf).call(leaf, 5),
  ),
  onLeaf('`merge`', (leaf, { utils }, { A }) => {
    const root = new A(1);
    return () => utils.merge(root, leaf, 5);
  }),
  timed(
    '`define`, a collection and four types',
    (library) => () =>
      defineChain(
        library,
        chains.FUNCTION_FACTORIES.map((make) => make()),
      ),
  ),
  timed('a step that throws', (library) => {
    const { A } = defineChain(library, [
      FUNCTIONS[0],
      function () {
        throw new Error('refused');
      },
    ]);
    return () => {
      try {
        return new new A(1).B(2);
      } catch (error) {
        return error;
      }
    };
  }),
  {
    title: '`require` of the package',
    unit: 'µs',
    processes: 15,
    measure(library) {
      const start = performance.now();
      loadLibrary(library);
      return exactly((performance.now() - start) * 1000);
    },
  },
];

module.exports = { CASES };
