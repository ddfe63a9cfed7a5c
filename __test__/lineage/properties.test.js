'use strict';

const assert = require('node:assert/strict');
const { it } = require('node:test');
const fc = require('fast-check');
const { errors, setProps, utils } = require('mnemonica');
const { TRANSPORTS, createTypes } = require('../support/lineage.js');
const sample = require('./fixtures/format-1.json');

const { explain, graph, lineage, replay, restore, snapshot } = utils;
const seed = 2026;

const key = fc.oneof(
  fc.constantFrom('a', 'b', '$', 'value', '__proto__', 'parent', '0', '', '\ud800'),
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
const move = fc.record({
  kind: fc.constantFrom('root', 'child', 'child', 'merge', 'fork'),
  other: fc.nat(),
  target: fc.nat(),
  fields: fc.dictionary(key, value, { maxKeys: 3 }),
  timestamp: fc.nat(),
});

/** Plays the moves, and gives every instance that they made. */
function grow({ Form, Note }, moves) {
  const all = [new Form()];
  for (const { kind, other, target, fields, timestamp } of moves) {
    const on = all[target % all.length];
    const [Subtype] = on.__subtypes__.values();
    const makers = {
      root: () => new Form(fields),
      child: () => (Subtype ?? Note).call(on, fields),
      merge: () => utils.merge(other % 2 ? all[0] : new Note(), on, fields),
      fork: () => utils.fork(on)(fields),
    };
    all.push(makers[kind]());
    setProps(all.at(-1), { __timestamp__: timestamp });
  }
  return all;
}

it('any family of instances comes back the same', () => {
  const transport = fc.constantFrom(...Object.values(TRANSPORTS));
  const untimed = (instance) => lineage(instance).map((step) => ({ ...step, timestamp: 0 }));
  const property = fc.property(fc.array(move, { maxLength: 12 }), transport, (moves, send) => {
    const originals = grow(createTypes(), moves).reverse();
    const saved = snapshot(originals, { args: true });
    assert.deepEqual(send(saved), saved);
    assert.equal(saved.steps.length, originals.length);

    const { types } = createTypes();
    const restored = restore(send(saved), types);
    const replayed = replay(send(saved), types);
    for (const view of [lineage, explain, (instance) => utils.extract(instance)])
      assert.deepEqual(restored.map(view), originals.map(view));
    assert.deepEqual(replayed.map(untimed), originals.map(untimed));
    // The drawing shows which ancestors are shared.
    for (const copies of [restored, replayed]) assert.equal(graph(copies), graph(originals));
    assert.deepEqual(snapshot(restored, { args: true }), saved);
  });
  fc.assert(property, { seed, numRuns: 200 });
});

/** Every place in `data`, as an object and a key. */
function placesIn(data) {
  if (typeof data !== 'object' || data === null) return [];
  return Object.keys(data).flatMap((name) => [[data, name], ...placesIn(data[name])]);
}

const put = (holder, name, content) =>
  Object.defineProperty(holder, name, {
    value: content,
    enumerable: true,
    writable: true,
    configurable: true,
  });

it('a mutated snapshot gives sound instances or a library error', () => {
  const words = ['Form', 'Form.Safe', 'Note', 'instance', 'shared', 'Map', 'Date', 'frozen'];
  const mutation = fc.record({
    kind: fc.constantFrom('replace', 'replace', 'delete', 'add', 'copy', 'link'),
    at: fc.noBias(fc.nat()),
    from: fc.noBias(fc.nat()),
    name: fc.oneof(key, fc.constantFrom('root', 'props', 'attributes', 'integrity', 'args')),
    junk: fc.oneof(fc.integer({ min: -1, max: 6 }), fc.constantFrom(null, ...words), value),
  });
  const { types } = createTypes();
  const outcomes = { built: 0, refused: 0 };

  const property = fc.property(fc.array(mutation, { minLength: 1, maxLength: 3 }), (mutations) => {
    const saved = structuredClone(sample);
    const places = placesIn(saved);
    for (const { kind, at, from, name, junk } of mutations) {
      const [holder, field] = places[at % places.length];
      const [source, sourceField] = places[from % places.length];
      if (kind === 'delete') delete holder[field];
      else if (kind === 'copy') put(holder, field, structuredClone(source[sourceField]));
      else if (kind === 'link') put(holder, field, source);
      else put(holder, kind === 'add' ? name : field, junk);
    }
    for (const build of [restore, replay]) {
      let result;
      try {
        result = build(saved, types);
      } catch (error) {
        // A constructor may choke on arguments that are well-formed but not what it expects.
        if (build === replay && error.originalError instanceof TypeError) continue;
        assert.ok(error instanceof errors.WRONG_ARGUMENTS_USED, error);
        outcomes.refused++;
        continue;
      }
      outcomes.built++;
      if (build === replay) continue;
      const again = snapshot(result, { args: true });
      assert.deepEqual(snapshot(restore(again, types), { args: true }), again);
    }
  });
  const before = Reflect.ownKeys(Object.prototype);
  fc.assert(property, { seed, numRuns: 2000 });
  assert.deepEqual(Reflect.ownKeys(Object.prototype), before);
  assert.ok(outcomes.built > 200 && outcomes.refused > 200, JSON.stringify(outcomes));
});
