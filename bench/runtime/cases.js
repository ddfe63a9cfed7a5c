'use strict';

const { time } = require('../lib/harness.js');
const chains = require('./chains.js');
const { loadLibrary } = require('./libraries.js');
const { applicationMix, bareMix, spreadMix } = require('./mix.js');
const spreads = require('./spreads.js');

const { FUNCTIONS, defineChain, chainBuilder, bareChain, bareStep } = chains;

/** @import { Spread } from '../lib/harness.js' */

/**
 * @typedef {object} Case
 * @property {string} title
 * @property {(library: string) => Promise<Spread> | Spread} measure
 * @property {() => Promise<Spread> | Spread} [floor]
 * @property {() => Promise<Spread> | Spread} [spread] the same work on plain rows; such a case is also run flat
 * @property {boolean} [isOnWebAssemblyToo]
 * @property {string} [unit]
 * @property {number} [processes] how many to take the median of
 */

/**
 * @param {string} title
 * @param {(library: any) => () => unknown} prepare gives the operation
 * @param {{ floor?: () => () => unknown, spread?: () => () => unknown, isOnWebAssemblyToo?: boolean }} [also]
 * @returns {Case}
 */
function timed(title, prepare, { floor, spread, isOnWebAssemblyToo } = {}) {
  return {
    title,
    measure: (library) => time(prepare(loadLibrary(library))),
    floor: floor && (() => time(floor())),
    spread: spread && (() => time(spread())),
    isOnWebAssemblyToo,
  };
}

const spreadChain = () => spreads.spreadBuilder(spreads.TWO_FIELDS);

/**
 * @param {any} types
 */
function withHooks(types) {
  const seen = { pre: 0, post: 0 };
  types.registerHook(
    'preCreation',
    (/** @type {any} */ data) => void (seen.pre += data.args.length),
  );
  types.registerHook(
    'postCreation',
    (/** @type {any} */ data) => void (seen.post += data.TypeName.length),
  );
  return types;
}

/**
 * Reads a field of each step, from the leaves of `count` chains in turn.
 * @param {number} count
 */
function reads(count) {
  return timed(
    `120 reads, over ${count.toLocaleString('en-US')} live chain${count > 1 ? 's' : ''}`,
    (library) => {
      const next = inTurn(Array.from({ length: count }, chainBuilder(defineChain(library))));
      return () => {
        let sum = 0;
        for (let i = 0; i < 30; i++) {
          const leaf = next();
          sum += leaf.a1 + leaf.b1 + leaf.c1 + leaf.d1;
        }
        return sum;
      };
    },
  );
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
    { floor: () => () => bareStep(Object.prototype, 0) },
  ),
  timed('root instance, a pre and a post hook', (library) => {
    const { A } = withHooks(defineChain(library));
    return () => new A(1);
  }),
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
    {
      floor() {
        const parent = bareStep(Object.prototype, 0);
        return () => bareStep(parent, 1);
      },
    },
  ),
  timed('one more child of the same parent, a class', (library) => {
    const parent = new (defineChain(library, chains.CLASSES).A)(1);
    return () => new parent.B(2);
  }),
  timed('fresh chain of four, functions', (library) => chainBuilder(defineChain(library)), {
    floor: () => bareChain,
    spread: spreadChain,
    isOnWebAssemblyToo: true,
  }),
  timed(
    'the same, functions without a name',
    (library) => chainBuilder(defineChain(library, chains.ANONYMOUS_FUNCTIONS)),
    { spread: spreadChain },
  ),
  timed(
    'the same, 16 fields, handlers that read and call',
    (library) => chainBuilder(defineChain(library, chains.WORKING)),
    { spread: () => spreads.spreadBuilder(spreads.WORKING) },
  ),
  timed(
    'fresh chain of four, classes',
    (library) => chainBuilder(defineChain(library, chains.CLASSES)),
    { spread: spreadChain },
  ),
  timed(
    'the same, extending `FlatStep`',
    // The originals have no such base class, and run the classes without one.
    (library) => {
      const classes = library.FlatStep ? chains.classesOn(library.FlatStep) : chains.CLASSES;
      return chainBuilder(defineChain(library, classes));
    },
    { spread: spreadChain },
  ),
  timed(
    'fresh chain of four, a pre and a post hook',
    (library) => chainBuilder(withHooks(defineChain(library))),
    { spread: spreadChain, isOnWebAssemblyToo: true },
  ),
  timed('fresh chain of four, factories', (library) =>
    chainBuilder(chains.defineFactoryChain(library)),
  ),
  timed('fresh chain of four, `isolatePrototypes`', (library) =>
    chainBuilder(defineChain(library, FUNCTIONS, { isolatePrototypes: true })),
  ),
  timed(
    'async chain of four, one `await`',
    (library) => {
      const { A } = defineChain(library, chains.ASYNC_FUNCTIONS);
      return () => new A(1).B(2).C(3).D(4);
    },
    { spread: () => spreads.asyncSpreadBuilder(spreads.TWO_FIELDS) },
  ),
  timed('chain of four in a mix of 200 types', applicationMix, {
    floor: bareMix,
    spread: spreadMix,
  }),
  {
    title: 'heap held per chain',
    unit: 'B',
    measure: (library) => heapHeld(chainBuilder(defineChain(loadLibrary(library)))),
    floor: () => heapHeld(bareChain),
    spread: () => heapHeld(spreadChain()),
  },
  ...[1, 3, 16, 1000].map(reads),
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
  // 1.3.1 has no instance methods, and 0.9 no `utils.fork`.
  onLeaf('`fork`', (leaf, { utils }) =>
    leaf.fork ? () => leaf.fork(5) : () => utils.fork(leaf).call(leaf, 5),
  ),
  onLeaf('`merge`, again onto one target', (leaf, { utils }, { A }) => {
    const root = new A(1);
    return () => utils.merge(root, leaf, 5);
  }),
  timed('`merge` onto a fresh root', (library) => {
    const { A } = defineChain(library);
    const root = new A(1);
    return () => library.utils.merge(root, new A(2), 5);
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
    isOnWebAssemblyToo: true,
    measure(library) {
      const start = performance.now();
      loadLibrary(library);
      return exactly((performance.now() - start) * 1000);
    },
  },
];

module.exports = { CASES };
