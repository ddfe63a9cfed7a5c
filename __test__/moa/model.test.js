'use strict';

// Random histories, against a model that has no plans and no caches and simply recurses.

const assert = require('node:assert/strict');
const { it } = require('node:test');
const fc = require('fast-check');
const { createContainer } = require('mnemonica/moa');
const { heat } = require('../support/moa.js');

function createModel() {
  const types = new Map();

  function provide({ type: name, isNamed, isSingleton, sharer }, path) {
    const type = types.get(name);
    if (!type && !isNamed) return sharer;
    if (!type) throw new Error(`Type ${name} not found`);
    const key = isNamed ? type : sharer;
    if (isSingleton && type.kept.has(key)) return type.kept.get(key);
    if (path.includes(name)) {
      throw new Error(
        `Circular dependency: ${[...path.slice(path.indexOf(name)), name].join(' -> ')}`,
      );
    }
    const entries = type.entries.map((entry) => entry && provide(entry, [...path, name]));
    const made = { tag: type.tag, ...entries };
    if (isSingleton) type.kept.set(key, made);
    return made;
  }

  return {
    define(name, definition) {
      if (definition === null) return types.delete(name);
      const isSingleton = definition.lifestyle === 'singleton';
      const entries = definition.needs.map((need) => {
        if (typeof need === 'string') return need !== name && types.get(need)?.current;
        return { type: need.type, isSingleton: need.lifestyle === 'singleton', sharer: need };
      });
      const current = { type: name, isNamed: true, isSingleton };
      return types.set(name, { tag: definition.tag, current, entries, kept: new Map() });
    },
    resolve(name) {
      // A fault is found before anything is built, so a failure keeps no singleton.
      const saved = [...types.values()].map((type) => [type, new Map(type.kept)]);
      try {
        return provide(types.get(name)?.current ?? { type: name, isNamed: true }, []);
      } catch (error) {
        for (const [type, kept] of saved) type.kept = kept;
        throw error;
      }
    },
  };
}

/** What a resolve gives, with each object numbered by when it was first seen. */
function createObserver(resolve) {
  const numbers = new Map();
  const describe = (value) => {
    if (value?.tag === undefined) return value?.type;
    if (numbers.has(value)) return numbers.get(value);
    numbers.set(value, numbers.size);
    return [value.tag, ...[0, 1, 2].map((key) => describe(value[key]))];
  };
  return (name) => {
    try {
      return describe(resolve(name));
    } catch (error) {
      return error.message;
    }
  };
}

const anyName = fc.constantFrom(...'abcd');
const anyLifestyle = fc.constantFrom('transient', 'singleton');
const anyNeed = fc.oneof(anyName, anyName, fc.record({ type: anyName, lifestyle: anyLifestyle }));
const anyDefinition = fc.record({
  lifestyle: anyLifestyle,
  needs: fc.array(anyNeed, { maxLength: 3 }),
  intoCtor: fc.nat(3),
});
const anyAction = fc.record({
  name: anyName,
  definition: fc.option(anyDefinition, { freq: 6 }),
  resolved: anyName,
  isHot: fc.boolean(),
});

function toMoa({ tag, lifestyle, needs, intoCtor }) {
  const entries = [...needs.entries()];
  const [$ctor, $prop] = [entries.slice(0, intoCtor), entries.slice(intoCtor)].map(
    Object.fromEntries,
  );
  return {
    tag,
    $ctor(injected) {
      Object.assign(this, injected);
    },
    $di: { $current: { lifestyle }, $ctor, $prop },
  };
}

it('resolves as a naive recursive container would, whatever was redefined before', () => {
  const history = fc.array(anyAction, { minLength: 10, maxLength: 20 });
  const property = fc.property(history, (actions) => {
    const [moa, model] = [createContainer(), createModel()];
    const [actual, expected] = [moa.resolve, model.resolve].map(createObserver);
    actions.forEach(({ name, definition, resolved, isHot }, tag) => {
      moa.define(name, definition && toMoa({ ...definition, tag }));
      model.define(name, definition && { ...definition, tag });
      const first = expected(resolved);
      assert.deepEqual(actual(resolved), first);
      if (isHot && typeof first !== 'string') heat(moa.resolve, resolved);
      assert.deepEqual(actual(resolved), expected(resolved));
    });
  });
  fc.assert(property, { seed: 6, numRuns: 200 });
});
