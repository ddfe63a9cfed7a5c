'use strict';

// Random families of instances and failures, with values of every kind.

const fc = require('fast-check');
const { getProps, setProps, utils } = require('mnemonica');
const { Money, createTypes, failureOf } = require('./lineage.js');

const key = fc.oneof(
  fc.constantFrom('a', 'b', '$', 'value', '__proto__', 'constructor', 'parent', '0', '', '\ud800'),
  fc.string({ maxLength: 3 }),
);
const value = fc.anything({
  key,
  maxDepth: 2,
  maxKeys: 3,
  withBigInt: true,
  withMap: true,
  withSet: true,
  withNullPrototype: true,
  withTypedArray: true,
});
const db = new WeakMap();
const newerValue = fc.oneof(
  fc.constant(db),
  fc.bigInt().map((cents) => new Money(cents)),
  fc.string().map((text) => /(?<all>.*)/.exec(text)),
  value.map((cause) => new AggregateError([cause], 'all', { cause })),
);
const move = fc.record({
  kind: fc.constantFrom('root', 'child', 'child', 'merge', 'fork', 'failure'),
  other: fc.nat(),
  target: fc.nat(),
  fields: fc
    .dictionary(key, fc.oneof({ arbitrary: value, weight: 4 }, newerValue), { maxKeys: 3 })
    // An instance that hides its constructor is refused.
    .filter((fields) => !Object.hasOwn(fields, 'constructor') || fields.constructor !== undefined),
  timestamp: fc.nat(),
});

/** Plays the moves, and gives every instance that they made. */
function grow({ Form, Note, Doomed }, moves) {
  const all = [new Form()];
  const failures = [];
  for (const { kind, other, target, fields, timestamp } of moves) {
    const on = all[target % all.length];
    const [Subtype] = getProps(on).__subtypes__.values();
    const makers = {
      root: () => new Form(fields),
      child: () => (Subtype ?? Note).call(on, fields),
      merge: () => utils.merge(other % 2 ? all[0] : new Note(), on, fields),
      fork: () => utils.fork(on)(fields),
      failure: () => failureOf(() => Doomed.call(on, fields)),
    };
    const made = makers[kind]();
    setProps(made, { __timestamp__: timestamp });
    (kind === 'failure' ? failures : all).push(made);
  }
  return [...all, ...failures];
}

function createTypesThatFail(config) {
  const context = createTypes(config);
  const Doomed = context.types.define('Doomed', function (cause) {
    throw new RangeError('doomed', { cause });
  });
  return { ...context, Doomed };
}

module.exports = { createTypesThatFail, db, grow, key, move, value };
