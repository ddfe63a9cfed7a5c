'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { setProps, utils } = require('mnemonica');
const { assertRefuses, carry, createTypes } = require('../support/lineage.js');

const { snapshot } = utils;
const { types, Form, Note } = createTypes();
const textOf = (...args) => JSON.stringify(snapshot(...args));

it('holds the values that were hidden, but no arguments unless asked', () => {
  const safe = new Form({ pin: 'hidden' }, 'argument').Safe({ pin: undefined });
  assert.match(textOf(safe), /hidden/);
  assert.doesNotMatch(textOf(safe), /argument/);
  assert.match(textOf(safe, { args: true }), /argument/);
});

describe('omit', () => {
  it('drops a name from every step, object, argument and prop', () => {
    const form = Form.call({ pin: 'secret' }, { pin: 'secret', body: [{ pin: 'secret', id: 1 }] });
    setProps(form, { pin: 'secret' });
    const safe = form.Safe({ pin: 'secret', friend: new Note({ pin: 'secret' }) });
    const options = { args: true, omit: ['pin'] };
    assert.doesNotMatch(textOf(safe, options), /secret|pin/);
    assert.deepEqual(carry(safe, types, options).body, [{ id: 1 }]);
    assert.equal(safe.body[0].pin, 'secret');
  });

  it('refuses to let the same value out as an argument', () => {
    const form = new Form({ pin: 'secret', blank: '' }, '', 'secret');
    assertRefuses(
      () => snapshot(form, { args: true, omit: ['pin'] }),
      "[ Form ] cannot be saved: args[2] would give away the omitted 'pin'",
    );
    assert.doesNotMatch(textOf(form, { omit: ['pin'] }), /secret/);
    assert.doesNotMatch(textOf(form, { args: true, omit: ['blank'] }), /blank/);
  });

  it('lets an instance travel without what cannot', () => {
    const key = Symbol('key');
    const form = new Form({ id: 1, onDone() {}, [key]: 2 });
    assert.deepEqual({ ...carry(form, types, { omit: ['onDone', key] }) }, { id: 1 });
  });
});

it('refuses wrong options', () => {
  const form = new Form();
  assertRefuses(() => snapshot(form, { omits: [] }), "no option 'omits', only args and omit");
  assertRefuses(() => snapshot(form, { omit: 'pin' }), 'omit should be an array of field names');
  assertRefuses(() => snapshot(form, { omit: [['a']] }), 'omit should be an array of field names');
  assertRefuses(() => snapshot(form, { args: 'no' }), "args should be a boolean, not 'no'");
  assertRefuses(() => snapshot(form, null), 'options should be an object, not null');
});

describe('names the type and the cause of', () => {
  class Money {}
  const fields = {
    'fields.run is a function': { run() {} },
    "fields.a[1]['on done'] is a function": { a: [0, { 'on done'() {} }] },
    'fields.a[0] is a function': { a: new Map([['key', Money]]) },
    'fields.a is a symbol': { a: Symbol.iterator },
    'fields[Symbol(key)] has a symbol as its key': { [Symbol('key')]: 1 },
    'fields.a[Symbol(key)] has a symbol as its key': { a: { [Symbol('key')]: 1 } },
    'fields.a.b is not enumerable': { a: Object.defineProperty({}, 'b', { value: 1 }) },
    'fields.a is an instance of Money': { a: new Money() },
    'fields.a is an instance of Promise': { a: Promise.resolve() },
    'fields.a is an instance of WeakMap': { a: new WeakMap() },
    'fields.a is an instance of Tags': { a: new (class Tags extends Array {})() },
    'fields.a is an instance of Date': { a: new (class Date {})() },
    'fields.a has a prototype of its own': { a: Object.create({ b: 1 }) },
    'fields.a is a Map with properties of its own': { a: Object.assign(new Map(), { b: 1 }) },
    'fields.a is an array with holes': { a: Object.assign([], { length: 2 ** 32 - 1 }) },
    'fields.b is an array with holes': { b: Object.assign([], { 1: 1, name: 2 }) },
  };
  for (const [cause, given] of Object.entries(fields)) {
    it(cause, () => {
      const stored = new Form().Safe(given).Stored();
      assertRefuses(() => snapshot(stored), `[ Form.Safe ] cannot be saved: ${cause}`);
    });
  }

  const instances = {
    'args[1] is a function': () => new Form({}, () => {}),
    'root.log is a function': () => Form.call({ log() {} }),
    'its root is an instance of process': () => Form.call(process).Safe(),
    'its root is an instance of Number': () => Form.call(5),
    'its root is null': () => Form.call(null),
    'it is an errored instance': () => new Form().exception(new Error()),
    'it was made by the class Draft, which is not a type': () =>
      new (class Draft extends Form {})(),
    'its prototype was replaced': () => Object.setPrototypeOf(new Form(), {}),
    'it is of another collection than Note': () => [new Note(), new (createTypes().Form)()],
    'it is of another collection than Form': () =>
      utils.merge(new (createTypes().Form)(), new Form()),
    'props.span is an instance of Money'() {
      const form = new Form();
      setProps(form, { span: new Money() });
      return form;
    },
    'its type was removed or defined again'() {
      const old = createTypes();
      old.types.subtypes.delete('Form');
      old.types.define('Form');
      return new old.Form();
    },
  };
  for (const [cause, make] of Object.entries(instances)) {
    it(cause, () =>
      assertRefuses(() => snapshot(make(), { args: true }), `[ Form ] cannot be saved: ${cause}`),
    );
  }
});
