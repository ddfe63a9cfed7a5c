'use strict';

// Random flat pipelines, with many rows under way at once, against a model made of object spread.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { setImmediate: turn } = require('node:timers/promises');
const fc = require('fast-check');
const { z } = require('zod');
const { FlatStep, createTypesCollection, utils } = require('mnemonica');
const { assigning } = require('../support/core.js');
const { copyOf } = require('../support/flat.js');
const { numRuns, seed } = require('./runs.js');

const KEYS = ['a', 'b', 'c'];
const SCHEMA = z.object(Object.fromEntries(KEYS.map((key) => [key, z.any().default('none')])));

/** Each works on an instance and on a plain object alike. */
const ACTIONS = {
  assign: (row, key) => (row[key] = `${key} of ${row.id}`),
  delete: (row, key) => delete row[key],
  list: (row, key) => (row[key] = Object.keys(row).join()),
  spread: (row, key) => (row[key] = JSON.stringify({ ...row }).length),
  validate: (row) => Object.assign(row, SCHEMA.parse({ ...row })),
  readCopy: (row, key) => Object.assign(row, { [key]: copyOf(row).id }),
  writeCopy: (row, key) => (copyOf(row)[key] = 'only the copy'),
};

/** What a class without FlatStep may do before it has used `this`. */
const FOR_AN_EMPTY_THIS = ['assign', 'readCopy', 'writeCopy'];

/** Each makes a handler that hands its `this` to `run`. */
const STYLES = {
  function: (run) =>
    function () {
      return run(this);
    },
  FlatStep: (run) =>
    class extends FlatStep {
      constructor() {
        super();
        return run(this);
      }
    },
  class: (run) =>
    class {
      constructor() {
        return run(this);
      }
    },
};

const key = fc.constantFrom(...KEYS);
const step = fc
  .record({
    style: fc.constantFrom(...Object.keys(STYLES)),
    actions: fc.array(fc.tuple(fc.constantFrom(...Object.keys(ACTIONS)), key), { maxLength: 5 }),
    awaitsAt: fc.option(fc.nat(2), { freq: 2 }),
    freezes: fc.boolean(),
  })
  .map((it) => {
    if (it.style !== 'class') return it;
    const first = it.actions.findIndex(([name]) => !FOR_AN_EMPTY_THIS.includes(name));
    const at = first === -1 ? it.actions.length : first;
    const actions = [...it.actions.slice(0, at), ['assign', 'a'], ...it.actions.slice(at)];
    return { ...it, actions };
  });

function perform(row, actions, freezes) {
  for (const [name, field] of actions) ACTIONS[name](row, field);
  return freezes ? Object.freeze(row) : row;
}

/** `nextDelay` gives the turns that a step waits, so that the rows overtake one another. */
function handlerFor({ style, actions, awaitsAt, freezes }, nextDelay) {
  if (awaitsAt === null) return STYLES[style]((row) => perform(row, actions, freezes));
  return STYLES[style](async (row) => {
    perform(row, actions.slice(0, awaitsAt));
    for (let turns = nextDelay(); turns >= 0; turns--) await turn();
    return perform(row, actions.slice(awaitsAt), freezes);
  });
}

test('flat steps give the rows that object spread gives', async () => {
  const agrees = fc.asyncProperty(
    fc.array(step, { minLength: 1, maxLength: 4 }),
    fc.array(fc.dictionary(key, fc.nat(9), { noNullPrototype: true }), {
      minLength: 2,
      maxLength: 12,
    }),
    fc.infiniteStream(fc.nat(3)),
    async (steps, inputs, delays) => {
      const Row = createTypesCollection({ flat: true }).define('Row', assigning());
      steps.reduce(
        (Type, it) =>
          Type.define(
            'Step',
            handlerFor(it, () => delays.next().value),
          ),
        Row,
      );

      const check = async (input, id) => {
        let model = { id, ...input };
        let row = new Row(model);
        for (const { actions, freezes } of steps) {
          const parent = row;
          const pending = parent.Step();
          // A later change to the parent must not reach the step.
          Reflect.set(parent, 'id', 'changed');
          row = await pending;
          model = perform({ ...model }, actions, freezes);
          assert.deepEqual(Object.entries(row), Object.entries(model));
          assert.equal(Object.isFrozen(row), freezes);
          assert.equal(utils.parent(row), parent);
        }
      };
      await Promise.all(inputs.map(check));
    },
  );
  await fc.assert(agrees, { seed, numRuns });
});
