'use strict';

// Random programs, as plain data. An operation names a type or an instance by a number that is
// taken modulo how many there are, so every program is valid and stays so as it shrinks.

const fc = require('fast-check');
const { STYLES } = require('./handlers.js');

/** Few, so that steps often shadow one another's fields. */
const KEYS = ['a', 'b', 'c', 'd'];

const index = fc.nat(11);
const key = fc.constantFrom(...KEYS);
const rarely = (arbitrary, usual, odds = 4) =>
  fc.oneof({ weight: odds, arbitrary: fc.constant(usual) }, { weight: 1, arbitrary });

const options = fc.record(
  { strictChain: fc.boolean(), blockErrors: fc.boolean() },
  { requiredKeys: [], noNullPrototype: true },
);

/** What a handler is given: the value of its fields, and maybe a way to go wrong. */
const order = fc.record({
  value: fc.oneof(fc.nat(99), fc.constantFrom('text', null, undefined, [1], { deep: true })),
  mishap: rarely(fc.constantFrom('Error', 'TypeError', 'RangeError', 'stranger'), 'none'),
});

const operation = (op, fields) => fc.record({ op: fc.constant(op), ...fields });

const define = operation('define', {
  parent: fc.option(index, { freq: 4 }),
  by: fc.constantFrom('method', 'path', 'assignment', 'factory'),
  style: fc.constantFrom(...STYLES),
  writes: fc.uniqueArray(key, { maxLength: 2 }),
  copies: fc.option(key),
  defaults: rarely(fc.uniqueArray(key, { maxLength: 2 }), [], 2),
  options,
});

const hookFor = (phase, ...acts) =>
  operation('hook', {
    owner: fc.option(index, { freq: 2 }),
    phase: fc.constant(phase),
    act: fc.constantFrom('log', 'accept', 'throw', 'construct', ...acts),
  });
const hook = fc.oneof(
  hookFor('preCreation', 'log', 'log'),
  hookFor('postCreation', 'log', 'write', 'reject'),
  hookFor('creationError', 'log', 'accept', 'accept'),
);

/** Further steps in the same expression, chained on a promise once a step is async. */
const steps = fc.array(fc.record({ subtype: index, order }), { maxLength: 3 });

const root = operation('root', { type: index, order, steps });
const child = operation('child', {
  parent: index,
  subtype: index,
  via: fc.constantFrom('new', 'method', 'call', 'apply', 'bind'),
  order,
  steps,
});
const stray = operation('stray', { parent: index, type: index, order });
const fork = operation('fork', {
  source: index,
  via: fc.constantFrom('fork', 'clone'),
  order: fc.option(order, { freq: 2 }),
});
const merge = operation('merge', {
  source: index,
  target: index,
  via: fc.constantFrom('merge', 'fork.call'),
  order: fc.option(order, { freq: 2 }),
});
const write = operation('write', {
  target: index,
  key,
  value: fc.nat(99),
  how: fc.constantFrom('assign', 'delete', 'hide'),
});

const weighted = (pairs) =>
  fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const anyOperation = weighted([
  [2, define],
  [3, hook],
  [3, root],
  [6, child],
  [1, stray],
  [2, fork],
  [3, merge],
  [2, write],
]);

const program = fc
  .tuple(
    options,
    fc.array(define, { minLength: 1, maxLength: 7, size: 'max' }),
    fc.array(root, { minLength: 1, maxLength: 2 }),
    fc.array(anyOperation, { maxLength: 30, size: 'max' }),
  )
  .map(([config, ...parts]) => ({ config, operations: parts.flat() }));

module.exports = { KEYS, program };
