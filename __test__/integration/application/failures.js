'use strict';

// What frameworks, loggers and reporters make of a failed step: the same as of the thrown error.

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const fc = require('fast-check');
const { caught } = require('../../support/core.js');
const { COLLECTIONS } = require('../../support/errored.js');
const { ERRORS, compare, createTypes, spyOn } = require('./support/failures.js');
const { REPORTERS } = require('./support/reporters.js');
const { SERVER_NAMES, serve } = require('./support/servers.js');

const SEED = Number(process.env.FUZZ_SEED ?? 1);
const RUNS = Number(process.env.FUZZ_RUNS ?? 40);

/**
 * Each observer starts for a test, and gives a function of a body and of a way to make an error
 * from it, which tells what the outside world gets to see.
 */
const OBSERVERS = {};
for (const name of SERVER_NAMES) {
  OBSERVERS[name] = async (t) => {
    const post = await serve(t, name);
    return (body, create) =>
      post(body, (...context) => {
        throw create(...context);
      });
  };
}
for (const [name, report] of Object.entries(REPORTERS))
  OBSERVERS[name] = () => (body, create) => report(create(JSON.parse(body)));

/** The names that the observer itself looks for on errors, as opposed to those that we know of. */
async function namesReadBy(observe) {
  const names = new Set();
  for (const createError of Object.values(ERRORS))
    await observe('{}', () => spyOn(createError(), names));
  return [...names].filter((name) => typeof name === 'string');
}

const OUR_NAMES = ['args', 'instance', 'originalError', 'extract', 'clone', 'parent', 'exception'];
const COMMON_NAMES = ['name', 'message', 'stack', 'type', 'data', 'constructor', '__proto__'];
const TELLING_VALUES = [true, 418, 'secret', { 'set-cookie': 'a=b' }, [{ message: 'secret' }]];

/** JSON text, since an object literal cannot have the key `__proto__`. */
function bodies(names) {
  const key = fc.oneof(
    fc.constantFrom('password', ...names),
    fc.constantFrom(...OUR_NAMES, ...COMMON_NAMES, 'toString', 'hasOwnProperty'),
    fc.string().filter((text) => text !== 'Stored'),
  );
  const value = fc.oneof(fc.constantFrom(...TELLING_VALUES), fc.jsonValue({ maxDepth: 2 }));
  return fc
    .array(fc.tuple(key, value), { minLength: 1, maxLength: 12, size: 'max' })
    .map((entries) => JSON.stringify(Object.fromEntries(entries)));
}

for (const [name, start] of Object.entries(OBSERVERS)) {
  describe(name, () => {
    for (const [kind, config] of Object.entries(COLLECTIONS)) {
      // winston takes the method `exception` for the mark of an uncaught error.
      const Req = createTypes({ ...config, instanceMethods: !name.includes('winston') });
      const fail = (error, body) => new Req(body).Stored(error);
      const check = async (observe, body, createError) => {
        const { errored, bare } = await compare((make) => observe(body, make), createError, fail);
        assert.deepEqual(errored, bare);
      };

      it(`sees the bare error in a ${kind} failure, whatever keys the body has`, async (t) => {
        const observe = await start(t);
        const names = await namesReadBy(observe);
        const errors = Object.keys(ERRORS);
        const everyName = (value) =>
          JSON.stringify(Object.fromEntries(['password', ...names].map((key) => [key, value])));
        const examples = errors.map((error, i) => [everyName(TELLING_VALUES[i % 5]), error]);
        examples.push(...TELLING_VALUES.map((value) => [everyName(value), 'plain']));
        await fc.assert(
          fc.asyncProperty(bodies(names), fc.constantFrom(...errors), (body, error) =>
            check(observe, body, ERRORS[error]),
          ),
          { seed: SEED, numRuns: examples.length + RUNS, examples },
        );
      });
    }

    it('reads no name from an error that a chain could answer to', async (t) => {
      const names = await namesReadBy(await start(t));
      const fields = Object.fromEntries(names.map((key) => [key, 'of the chain']));
      const errored = caught(() => new (createTypes())(fields).Stored(new Error()));
      // Fastify reads the names of a schema from an object that inherits from the error.
      const read = name.includes('schema') ? Object.create(errored) : errored;
      assert.notDeepEqual(names, []);
      assert.deepEqual(
        names.filter((key) => read[key] === 'of the chain'),
        [],
      );
    });
  });
}
