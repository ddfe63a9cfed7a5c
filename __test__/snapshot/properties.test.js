'use strict';

const assert = require('node:assert/strict');
const { it } = require('node:test');
const fc = require('fast-check');
const { errors, utils } = require('mnemonica');
const { createTypesThatFail, db, grow, key, move, value } = require('../support/families.js');
const { KINDS, TRANSPORTS, codecs, createTypes } = require('../support/lineage.js');

const { explain, graph, lineage, replay, restore, snapshot } = utils;
const seed = 2026;

for (const [kind, config] of Object.entries(KINDS)) {
  it(`any family of ${kind} instances and failures comes back the same`, () => {
    const transport = fc.constantFrom(...Object.values(TRANSPORTS));
    const untimed = (instance) => lineage(instance).map((step) => ({ ...step, timestamp: 0 }));
    const options = { codecs, refs: { db } };
    const formats = new Set();
    const property = fc.property(fc.array(move, { maxLength: 12 }), transport, (moves, send) => {
      const originals = grow(createTypesThatFail(config), moves).reverse();
      const saved = snapshot(originals, { args: true, ...options });
      formats.add(saved.format);
      assert.deepEqual(send(saved), saved);
      assert.equal(saved.steps.length, originals.length);

      const { types } = createTypesThatFail(config);
      const restored = restore(send(saved), types, options);
      const replayed = replay(send(saved), types, options);
      for (const view of [lineage, explain, (instance) => utils.extract(instance)])
        assert.deepEqual(restored.map(view), originals.map(view));
      assert.deepEqual(replayed.map(untimed), originals.map(untimed));
      // The drawing shows which ancestors are shared.
      for (const copies of [restored, replayed]) assert.equal(graph(copies), graph(originals));
      assert.deepEqual(snapshot(restored, { args: true, ...options }), saved);
    });
    fc.assert(property, { seed, numRuns: 120 });
    assert.equal(formats.size, 3);
  });
}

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

function checkMutations(sample, types, options) {
  const words = ['Form', 'Form.Safe', 'Note', 'instance', 'shared', 'Map', 'Date', 'frozen'];
  words.push('job', 'db', 'ref', 'error', 'array', 'Money', 'omitted', 'unsaved', 'text');
  const mutation = fc.record({
    kind: fc.constantFrom('replace', 'replace', 'delete', 'add', 'copy', 'link'),
    at: fc.noBias(fc.nat()),
    from: fc.noBias(fc.nat()),
    name: fc.oneof(
      key,
      fc.constantFrom(
        'root',
        'props',
        'attributes',
        'integrity',
        'args',
        'ref',
        'error',
        'removed',
      ),
    ),
    junk: fc.oneof(fc.integer({ min: -1, max: 6 }), fc.constantFrom(null, ...words), value),
  });
  const save = (target) => snapshot(target, { args: true, ...options });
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
        result = build(saved, types, options);
      } catch (error) {
        // A constructor may choke on arguments that are well-formed but not what it expects.
        if (build === replay && error.originalError instanceof TypeError) continue;
        // A step that now stands on a failure is blocked.
        if (build === replay && utils.parent(error) instanceof Error) continue;
        assert.ok(error instanceof errors.WRONG_ARGUMENTS_USED, error);
        outcomes.refused++;
        continue;
      }
      outcomes.built++;
      if (build === replay) continue;
      const again = save(result);
      assert.deepEqual(save(restore(again, types, options)), again);
    }
  });
  const before = Reflect.ownKeys(Object.prototype);
  fc.assert(property, { seed, numRuns: 2000 });
  assert.deepEqual(Reflect.ownKeys(Object.prototype), before);
  assert.ok(outcomes.built > 200 && outcomes.refused > 200, JSON.stringify(outcomes));
}

it('a mutated snapshot of format 1 gives sound instances or a library error', () => {
  checkMutations(require('./fixtures/format-1.json'), createTypes().types);
});

it('so does one of format 2', () => {
  const { types, Form } = createTypes({ flat: true });
  const refs = { job: new Form({ password: 'tulip' }), db };
  checkMutations(require('./fixtures/format-2.json'), types, { codecs, refs });
});

it('and one of format 3', () => {
  checkMutations(require('./fixtures/format-3.json'), createTypes({ flat: true }).types, {
    codecs,
  });
});
