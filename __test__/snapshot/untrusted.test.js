'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { getProps, utils } = require('mnemonica');
const { assertRefuses, codecs, createTypes } = require('../support/lineage.js');

const step = (changes) => ({
  type: 'Form',
  parent: null,
  timestamp: 1,
  fields: {},
  args: [],
  ...changes,
});
const whole = (changes) => ({ format: 1, instances: 0, steps: [step()], ...changes });
/** The faulty step comes last, so that a sound one could have been built by then. */
const withStep = (changes) => whole({ instances: [0, 1], steps: [step(), step(changes)] });
const withValue = (a) => withStep({ fields: { a } });
const newer = (snapshot) => ({ ...snapshot, format: 2 });
const withNewValue = (a) => newer(withValue(a));
const newest = (snapshot) => ({ ...snapshot, format: 3 });
const coded = (value) => ({ $: 'codec', name: 'Money', value });
const error = (changes) => ({ $: 'error', class: 'Error', hidden: [], value: {}, ...changes });

const ring = [];
ring.push(ring);
const twice = {};
const many = Array.from({ length: 40 }, () => ({}));
const deep = Array.from({ length: 100_000 }).reduce((inner) => [inner], []);
const endless = Object.assign([], { length: 2 ** 32 - 1 });
const chain = Array.from({ length: 10_001 }, (_, i) => step({ parent: i === 0 ? null : i - 1 }));

const CASES = [
  [undefined, 'snapshot should be a plain object, not undefined'],
  ['{"format":1}', `snapshot should be a plain object, not '{"format":1}'`],
  [{}, 'unknown snapshot format undefined'],
  [{ format: 4, novelty: 1 }, 'unknown snapshot format 4: this version reads 1, 2 and 3'],
  [whole({ format: '1' }), "unknown snapshot format '1'"],
  [whole({ extra: 1 }), "snapshot has the unknown key 'extra'"],
  [whole({ steps: {} }), 'snapshot.steps should be an array, not an object'],
  [whole({ steps: endless }), 'snapshot.steps[0] should be a plain object, not undefined'],
  [whole({ instances: 1 }), 'snapshot.instances should be a position in steps, not 1'],
  [whole({ instances: endless }), 'snapshot.instances should be a position in steps'],
  [whole({ shared: null }), 'snapshot.shared should be an array, not null'],
  [whole({ shared: [{ $: 'shared', value: 0 }] }), "shared[0] cannot have the tag 'shared'"],
  [withStep({ type: 'Form.Gone' }), "snapshot.steps[1].type is the unknown type 'Form.Gone'"],
  [withStep({ type: 'Form/Safe' }), "is the unknown type 'Form/Safe'"],
  [withStep({ type: '__proto__' }), "is the unknown type '__proto__'"],
  [withStep({ type: '' }), "is the unknown type ''"],
  [withStep({ type: ['Form'] }), 'type should be the path of a type, not an array'],
  [
    withStep({ type: 'Form.Safe' }),
    '[ Form.Safe ] at steps[1] of the snapshot should inherit from',
  ],
  [withStep({ type: 'Form.Safe.Stored', parent: 0 }), 'should inherit from Form.Safe'],
  [withStep({ parent: 1 }), 'has a cycle: [ Form ] at steps[1] is its own ancestor'],
  [whole({ steps: [step({ parent: 1 }), step({ parent: 0 })] }), 'has a cycle'],
  [whole({ steps: chain }), 'too deep: [ Form ] at steps[10000] passes the limit of 10000 steps'],
  [withStep({ parent: -1 }), 'steps[1].parent should be a position in steps, not -1'],
  [withStep({ parent: 2 ** 32 }), 'should be a position in steps, not 4294967296'],
  [withStep({ timestamp: '1' }), "steps[1].timestamp should be a number or null, not '1'"],
  [withStep({ fields: [] }), 'steps[1].fields should be a plain object, not an array'],
  [withStep({ args: { length: 1 } }), 'steps[1].args should be an array, not an object'],
  [withStep({ root: [] }), 'steps[1].root should be a plain object, not an array'],
  [withStep({ root: {}, parent: 0 }), 'steps[1] has both a parent and a root'],
  [withStep({ props: { __type__: 1 } }), 'steps[1].props cannot set __type__'],
  [withStep({ integrity: 'constructor' }), 'integrity should be frozen or sealed or nonExtensible'],
  [withStep({ attributes: { a: {} } }), 'attributes.a is not about a field'],
  [withStep({ fields: { a: 1 }, attributes: { a: { get: false } } }), "has the unknown key 'get'"],
  [withStep({ fields: { a: 1 }, attributes: { a: { writable: 1 } } }), 'can only set attributes'],
  [withValue(() => {}), 'steps[1].fields.a should be JSON data, not a function'],
  [withValue(new Date()), 'fields.a should be JSON data, not an object'],
  [withValue(endless), 'fields.a[0] should be JSON data, not undefined'],
  [withValue(ring), 'fields.a[0] holds itself, which is a cycle'],
  [withValue([twice, twice]), 'fields.a[1] is an object that the snapshot also has elsewhere'],
  [withValue([twice, ...many, twice]), 'fields.a[41] is an object that the snapshot also has'],
  [withValue([...many, twice, twice]), 'fields.a[41] is an object that the snapshot also has'],
  [withValue(deep), 'is nested more than 256 levels deep'],
  [withValue({ $: 'Function', value: '' }), "fields.a cannot have the tag 'Function'"],
  [withValue({ $: 'undefined', value: 1 }), "fields.a has the unknown key 'value'"],
  [withValue({ $: 'instance', value: 2 }), 'fields.a should be a position in steps, not 2'],
  [withValue({ $: 'shared', value: 0 }), 'fields.a should be a position in shared, not 0'],
  [withValue({ $: 'Map', value: [[1]] }), 'fields.a should be a Map whose entries are pairs'],
  [withValue({ $: 'Date', value: 'May 1' }), "should be valid Date text, not 'May 1'"],
  [withValue({ $: 'Date', value: '2026-02-30T00:00:00.000Z' }), "valid Date text, not '2026-02-30"],
  [withValue({ $: 'Date', value: '2026-02-01T24:00:00.000Z' }), "valid Date text, not '2026-02-01"],
  [withValue({ $: 'RegExp', value: '/(/' }), "should be valid RegExp text, not '/(/'"],
  [withValue({ $: 'bigint', value: 1 }), 'should be valid bigint text, not 1'],
  [withValue({ $: 'Buffer', value: '*' }), "should be valid Buffer text, not '*'"],
  [withValue({ $: 'Int32Array', value: 'AA==' }), 'should be valid Int32Array text'],
  [withStep({ error: 1 }), "steps[1] has the unknown key 'error'"],
  [withValue({ $: 'ref', value: 'db' }), "fields.a cannot have the tag 'ref'"],
  [whole({ steps: [{ ref: 'job' }] }), "steps[0] has the unknown key 'ref'"],
  [newer(withStep({ ref: 'job' })), "steps[1] has the unknown key 'type'"],
  [newer(withStep({ removed: [], error: 1 })), 'has both removed fields and an error'],
  [newer(withStep({ error: { $: 'instance', value: 0 } })), 'has an instance as its error'],
  [newer(withStep({ error: { $: 'Map' } })), 'steps[1].error should be an array, not undefined'],
  [withNewValue({ $: 'ref', value: 'toString' }), "needs the ref 'toString'"],
  [withNewValue({ $: 'ref', value: 1 }), 'should be the name of a ref, not 1'],
  [withNewValue({ $: 'array', value: { 1e9: 1 } }), 'should be an array without holes'],
  [withNewValue({ $: 'array', value: { length: -1 } }), 'without holes or a length'],
  [withNewValue(error({ class: 'Function' })), "of a built-in error class, not 'Function'"],
  [withNewValue(error({ hidden: endless })), 'fields.a should hold names, not undefined'],
  [withNewValue(coded({ $: 'instance', value: 0 })), 'is data for a codec, and cannot point into'],
  [withNewValue(Array.from({ length: 100_000 }).reduce(coded, 1)), 'more than 256 levels deep'],
  [withNewValue({ $: 'omitted' }), "cannot have the tag 'omitted'"],
  [withNewValue({ $: 'Set', value: [], partial: 'a' }), "has the unknown key 'partial'"],
  [newest(withValue({ $: 'omitted', value: 1 })), "fields.a has the unknown key 'value'"],
  [newest(withValue({ $: 'unsaved', value: 1 })), 'fields.a should be described, not 1'],
  [newest(withValue({ $: 'text', value: 1 })), 'fields.a should be escaped text, not 1'],
  [newest(withValue({ $: 'Set', value: [], partial: 1 })), 'should be partial for a reason'],
  [newest(withValue(coded({ $: 'omitted' }))), "value cannot have the tag 'omitted'"],
  [newest(withStep({ root: { $: 'omitted' } })), "root cannot have the tag 'omitted'"],
  [newest(withStep({ error: { $: 'omitted' } })), "error cannot have the tag 'omitted'"],
  [newest(withStep({ ambiguous: true })), 'ambiguous can only be true, in a step that failed'],
  [newest(whole({ shared: endless })), 'shared[0] should be JSON data, not undefined'],
];

describe('a faulty snapshot is refused before anything is built', () => {
  const { types } = createTypes();
  let built = 0;
  types.registerHook('preCreation', () => built++);

  for (const [snapshot, cause] of CASES) {
    it(cause, () => {
      assertRefuses(() => utils.restore(snapshot, types, { codecs }), cause);
      assertRefuses(() => utils.replay(snapshot, types, { codecs }), cause);
      assert.equal(built, 0);
    });
  }
});

it('__proto__ stays data wherever it stands', () => {
  const { types, Form } = createTypes();
  const poison = () => JSON.parse('{"__proto__":{"isAdmin":true}}');
  const kinds = ['object', 'dictionary', 'Error'].map(($) => ({ $, value: poison() }));
  const saved = step({
    fields: poison(),
    props: poison(),
    root: poison(),
    args: [poison(), ...kinds],
  });
  const form = utils.restore(whole({ steps: [saved] }), types);
  assert.ok(form instanceof Form);
  for (const object of [form, getProps(form), ...form.__args__]) {
    assert.deepEqual(Object.getOwnPropertyDescriptor(object, '__proto__').value, { isAdmin: true });
    assert.equal(object.isAdmin, undefined);
  }
});

it('steps may come in any order', () => {
  const steps = [step({ type: 'Form.Safe', parent: 1 }), step({ fields: { id: 1 } })];
  assert.equal(utils.restore(whole({ steps }), createTypes().types).id, 1);
});

it('a flat snapshot is refused if its copies would far outweigh it', () => {
  const { types } = createTypes({ flat: true });
  const wide = (fields, steps) => ({
    format: 1,
    instances: steps,
    steps: [
      step({ fields: Object.fromEntries(Array.from({ length: fields }, (_, i) => [`f${i}`, i])) }),
      ...Array.from({ length: steps }, (_, parent) => step({ type: 'Note', parent })),
    ],
  });
  for (const load of [utils.restore, utils.replay])
    assertRefuses(
      () => load(wide(3000, 3000), types),
      'would copy 9000000 fields, and the limit is 1600100',
    );
  assert.equal(utils.restore(wide(300, 300), types).f299, 299);
});
