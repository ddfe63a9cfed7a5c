'use strict';

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { createTypesCollection, define, getProps, setProps, utils } = require('mnemonica');
const { KINDS, TRANSPORTS, assertRefuses, carry, createTypes } = require('../support/lineage.js');

const { lineage, restore, snapshot } = utils;

for (const [name, send] of Object.entries(TRANSPORTS)) {
  it(`a chain survives ${name}, and a hidden value stays hidden`, () => {
    const form = new (createTypes().Form)({ pin: 1234, mail: 'A@x' }, undefined, null);
    setProps(form, { __timestamp__: 5 });
    const safe = form.Safe({ pin: undefined, mail: 'a@x' });
    const there = createTypes();
    const restored = restore(send(snapshot(safe, { args: true })), there.types);
    assert.deepEqual(lineage(restored), lineage(safe));
    assert.deepEqual(Object.keys(restored), ['pin', 'mail']);
    assert.equal(restored.pin, undefined);
    assert.equal(restored.parent().pin, 1234);
    assert.ok(restored instanceof there.Safe && restored instanceof there.Form);
  });
}

it('gives the shape that was saved, with each shared ancestor once', () => {
  const { types, Form } = createTypes();
  const form = new Form();
  const [left, right] = [form.Safe({ side: 'l' }), form.Safe({ side: 'r' })];
  assert.equal(snapshot([left, right, form, left]).steps.length, 3);
  const restored = carry([left, right, form, left], types);
  assert.deepEqual(
    restored.map((instance) => instance.side),
    ['l', 'r', undefined, 'l'],
  );
  assert.equal(restored[0].parent(), restored[2]);
  assert.equal(restored[1].parent(), restored[2]);
  assert.equal(restored[3], restored[0]);
  assert.deepEqual(carry([], types), []);
  assert.equal(carry([form], types).length, 1);
});

it('uses the default collection unless given another', () => {
  const Visit = define('Visit');
  assert.ok(restore(snapshot(new Visit())) instanceof Visit);
  assertRefuses(() => restore(snapshot([]), Visit), 'should be a collection of types');
});

it('finds a type by its exact name, spaces included', () => {
  const types = createTypesCollection();
  const [, Spaced] = ['Form', 'Form '].map((name) => types.define({ [name]: class {} }[name]));
  assert.ok(carry(new Spaced(), types) instanceof Spaced);
});

it('finds the type that has a path now, and not one that had it before', () => {
  const { types, Form, Safe } = createTypes();
  const saved = snapshot(new Form().Safe());
  assert.ok(restore(saved, types) instanceof Safe);
  Form.subtypes.delete('Safe');
  assertRefuses(() => restore(saved, types), "unknown type 'Form.Safe'");
  const Again = Form.define('Safe');
  assert.equal(getProps(restore(saved, types)).__type__, Again);
});

for (const [kind, config] of Object.entries(KINDS)) {
  it(`neither changes a ${kind} snapshot nor stays tied to it`, () => {
    const { types, Form } = createTypes(config);
    const saved = snapshot(new Form({ id: 1 }).Safe({ at: new Date(0), list: [1] }));
    const text = JSON.stringify(saved);
    const restored = restore(saved, types);
    assert.equal(JSON.stringify(saved), text);
    saved.steps[0].fields.id = 2;
    saved.steps[1].fields.list.push(2);
    assert.deepEqual(utils.extract(restored), { id: 1, at: new Date(0), list: [1] });
  });
}

it('runs no constructor, factory, setter, wiring or hook', () => {
  const types = createTypesCollection();
  const calls = [];
  class Watched {
    set level(_) {
      calls.push('setter');
    }
  }
  class Meter extends Watched {
    level = 1;
    constructor() {
      super();
      calls.push('constructor');
    }
  }
  const Root = types.define(Meter);
  Root.define(() => {
    calls.push('factory');
    return class Lazy {
      twice() {
        return this.level * 2;
      }
    };
  });
  const { ModificationConstructor: usual } = Root.config;
  const ModificationConstructor = () => (calls.push('wiring'), usual());
  types.define('Meter.Lazy.Wired', function () {}, { ModificationConstructor });
  for (const phase of ['preCreation', 'postCreation'])
    types.registerHook(phase, () => calls.push(phase));
  const wired = new Root().Lazy().Wired();
  assert.equal(new Set(calls).size, 5);

  calls.length = 0;
  const restored = carry(wired, types);
  assert.equal(restored.twice(), 2);
  assert.ok(restored instanceof Meter);
  assert.deepEqual(calls, []);
});

it('gives instances on which the chain goes on', async () => {
  const { types, Form, Safe, Stored } = createTypes();
  const restored = carry(new Form({ id: 1 }).Safe(), types);
  Safe.define('Sent', async function () {
    this.receipt = this.id + 1;
    return this;
  });
  assert.ok(new restored.Stored() instanceof Stored);
  assert.deepEqual((await restored.Sent()).extract(), { receipt: 2, id: 1 });
});

it('forks from saved arguments, or from new ones, and otherwise says why not', () => {
  const { types, Form } = createTypes();
  const safe = new Form().Safe({ id: 1 });
  assert.equal(carry(safe, types, { args: true }).fork().id, 1);
  const bare = carry(safe, types);
  assert.equal(lineage(bare)[1].args, undefined);
  assert.equal(bare.fork({ id: 2 }).id, 2);
  assertRefuses(() => bare.fork(), 'the arguments that made this Safe were not saved');
  assertRefuses(() => bare.clone, 'the arguments that made this Safe were not saved');
});

describe('a merged or forked lineage', () => {
  const { types, Form, Note } = createTypes();
  const loose = createTypes({ strictChain: false });
  const safe = new Form({ id: 1 }).Safe({ id: 2 });
  const cases = {
    'a root on another chain': [utils.merge(new Note({ text: 't' }), safe), types],
    'the same type twice': [utils.merge(new Form({ id: 3 }), safe).Safe(), types],
    'a fork on another parent': [safe.fork.call(new Form({ id: 4 })), types],
    'a root on a plain object': [utils.merge(new Note(), { host: 'h' }), types],
    'a loose subtype on a stranger': [loose.Stored.call(new loose.Note({ id: 5 })), loose.types],
    'a loose subtype on nothing': [new loose.Safe({ id: 6 }), loose.types],
  };
  for (const [name, [instance, collection]] of Object.entries(cases)) {
    it(name, () => {
      const saved = snapshot(instance, { args: true });
      const restored = restore(saved, collection);
      assert.deepEqual(lineage(restored), lineage(instance));
      assert.deepEqual(restored.extract(), instance.extract());
      assert.deepEqual(utils.replay(saved, collection).extract(), instance.extract());
    });
  }
});

describe('an instance keeps', () => {
  const { types, Form } = createTypes();
  const descriptors = Object.getOwnPropertyDescriptors;

  for (const lock of [Object.freeze, Object.seal, Object.preventExtensions, (same) => same]) {
    it(`the attributes of its fields after ${lock.name || 'no lock'}`, () => {
      const form = new Form({ id: 1 });
      Object.defineProperty(form, 'token', { value: 't', writable: true });
      Object.defineProperty(form, '__proto__', { value: 2, enumerable: true, configurable: true });
      const parent = carry(lock(form).Safe({ id: 2 }), types).parent();
      assert.deepEqual(descriptors(parent), descriptors(form));
      assert.equal(Object.isExtensible(parent), Object.isExtensible(form));
    });
  }

  it('what setProps added', () => {
    const form = new Form();
    setProps(form, { trace: { id: 'abc' } });
    assert.deepEqual(getProps(carry(form, types)).trace, { id: 'abc' });
  });

  it('the value of an accessor, as a field', () => {
    // Guards such as typeomatica's hand out a primitive inside a Proxy.
    const guard = new Proxy(Object(30), { get: (box, key) => box[key].bind(box) });
    const form = new Form({
      get total() {
        return 3;
      },
      get age() {
        return guard;
      },
      set age(_) {},
    });
    assert.deepEqual(descriptors(carry(form, types)), {
      total: { value: 3, writable: false, enumerable: true, configurable: true },
      age: { value: 30, writable: true, enumerable: true, configurable: true },
    });
  });

  it('the fields inside a wrapper', () => {
    const wrapper = Object.assign(Object.create(new Form({ a: 1, b: 1 })), { b: 2 });
    assert.deepEqual(carry(wrapper.Safe(), types).extract(), { a: 1, b: 2 });
    const proxied = carry(new Proxy(new Form({ a: 1 }), {}).Safe(), types);
    assert.deepEqual(proxied.extract(), { a: 1 });
  });

  it('fields that are named like the methods and links of the library', () => {
    const fields = { constructor: 1, parent: 2, Safe: 3, __type__: 4, $: 'Date', toJSON: 5 };
    const restored = carry(new Form(fields), types);
    assert.deepEqual({ ...restored }, fields);
    assert.ok(restored instanceof Form);
  });
});

describe('state that only a constructor can set up', () => {
  class Vault {
    #pin;
    constructor(pin) {
      this.#pin = pin;
    }
    get answer() {
      return this.#pin;
    }
  }
  class Index extends Map {
    constructor(pin) {
      super([['pin', pin]]);
    }
    get answer() {
      return this.get('pin');
    }
  }
  const VaultType = createTypesCollection().define(Vault);
  const cases = {
    'a private member': [Vault, 'it has the private member #pin'],
    "a base class's private member": [class extends Vault {}, 'it has the private member #pin'],
    "a base type's private member": [class extends VaultType {}, 'it has the private member #pin'],
    'a built-in': [Index, 'it extends the built-in Map'],
  };
  for (const [name, [handler, cause]] of Object.entries(cases)) {
    it(`${name} is refused by restore and rebuilt by replay`, () => {
      const { types, Form } = createTypes();
      Form.define('Kept', handler);
      const saved = snapshot(new Form().Kept(7), { args: true });
      assertRefuses(() => restore(saved, types), `[ Form.Kept ] cannot be restored: ${cause}`);
      assert.equal(utils.replay(saved, types).answer, 7);
    });
  }

  it('is not seen in a static member or a string', () => {
    const types = createTypesCollection();
    const Swatch = types.define(
      class Swatch extends Object {
        static #made = 0;
        colour = '#fff';
        serial = ++Swatch.#made;
      },
    );
    assert.deepEqual(carry(new Swatch(), types).extract(), { colour: '#fff', serial: 1 });
  });
});

it('restores the deepest chain that can exist', () => {
  const { types } = createTypes();
  const steps = Array.from({ length: 10_000 }, (_, i) => ({
    type: 'Form',
    parent: i === 0 ? null : i - 1,
    timestamp: i,
    fields: {},
  }));
  const saved = { format: 1, instances: steps.length - 1, steps };
  const deepest = restore(saved, types);
  assert.deepEqual(snapshot(deepest), saved);
  assert.equal(lineage(deepest).length, 10_000);
});
