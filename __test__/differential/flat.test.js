'use strict';

const assert = require('node:assert/strict');
const { it } = require('node:test');
const fc = require('fast-check');
const mnemonica = require('mnemonica');
const { Machine } = require('./machine.js');
const { Observer } = require('./observer.js');
const { KEYS, program } = require('./programs.js');
const { SITUATIONS, numRuns, seed } = require('./runs.js');

const { getProps, utils } = mnemonica;

/** Sees through `utils` alone, and takes no notice of the order of keys. */
class UtilsObserver extends Observer {
  describe(value) {
    if (value instanceof Error) return { ...super.describe(value), fields: utils.extract(value) };
    const { __args__: args, __type__: Type, __self__: self } = getProps(value);
    return {
      types: this.types.filter((type) => value instanceof type.Type).map(({ name }) => name),
      steps: utils.deepParse(value).map(({ name, joint }) => ({ name, joint })),
      fields: utils.extract(value),
      picked: utils.pick(value, KEYS),
      json: JSON.parse(utils.toJSON(value)),
      constructors: utils.collectConstructors(value, true),
      parent: this.nameOf(utils.parent(value)),
      ancestors: this.types.map(({ name }) => this.nameOf(utils.parent(value, name))),
      args,
      type: Type.TypeName,
      isSelf: self === value,
    };
  }
}

class UtilsMachine extends Machine {
  constructor(config) {
    super(mnemonica, config);
    this.observer = new UtilsObserver(mnemonica, this.types, this.instances);
  }

  remake(from, onto, via, args) {
    if (via === 'clone') return utils.clone(from);
    if (via === 'fork') return utils.fork(from)(...args);
    return via === 'merge'
      ? utils.merge(from, onto, ...args)
      : utils.fork(from).call(onto, ...args);
  }
}

/**
 * Leaves out what follows from copying: a later change to a parent does not reach a flat child, and
 * a copied field wins over the child's member of that name.
 */
function withinCommonGround(operations) {
  const isField = (key) => KEYS.indexOf(key) < 2;
  return operations
    .filter(({ op }) => op !== 'write')
    .map(({ writes, defaults, ...operation }) =>
      operation.op === 'define'
        ? {
            ...operation,
            writes: writes.filter(isField),
            defaults: defaults.filter((key) => !isField(key)),
          }
        : operation,
    );
}

it('a random program does in a flat collection what it does in a chained one', async () => {
  const unseen = new Map(Object.entries(SITUATIONS));
  const agrees = fc.asyncProperty(program, async ({ config, operations }) => {
    const common = withinCommonGround(operations);
    const flat = await new UtilsMachine({ ...config, flat: true }).run(common);
    const chained = await new UtilsMachine(config).run(common);
    chained.forEach((event, index) => assert.deepEqual(flat[index], event));
    assert.equal(flat.length, chained.length);
    for (const [name, occursIn] of unseen) if (flat.some(occursIn)) unseen.delete(name);
  });
  await fc.assert(agrees, { seed: seed + 2, numRuns });
  assert.deepEqual([...unseen.keys()], []);
});
