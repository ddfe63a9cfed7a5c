'use strict';

// Codecs, refs and rename.

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { createTypesCollection, utils } = require('mnemonica');
const support = require('../support/lineage.js');

const { KINDS, Money, TRANSPORTS, assertRefuses, codecs, createTypes, failureOf } = support;
const { lineage, parent, replay, restore, retry, snapshot } = utils;
const save = (target, options) => TRANSPORTS.JSON(snapshot(target, { args: true, ...options }));

/** Asserts that neither `restore` nor `replay` gets as far as a constructor. */
function assertNotLoaded(saved, options, text, { types } = createTypes()) {
  types.registerHook('preCreation', () => assert.fail('it was built'));
  for (const load of [restore, replay]) assertRefuses(() => load(saved, types, options), text);
}

describe('codecs', () => {
  const { types, Form } = createTypes();
  class Box {
    constructor(content) {
      this.content = content;
    }
  }
  const boxing = {
    ...codecs,
    Box: {
      is: (value) => value instanceof Box,
      encode: (box) => box.content,
      decode: (content) => new Box(content),
    },
  };
  const saveValue = (value, options) => save(new Form({ value }), { codecs: boxing, ...options });

  it('carry a class anywhere, and keep an object that is held twice as one', () => {
    const price = new Money(5n);
    const when = new Date(1);
    const value = [price, new Map([[price, new Box([new Money(7n), when, when])]]), when];
    for (const load of [restore, replay]) {
      const arrived = load(saveValue(value), types, { codecs: boxing }).value;
      assert.deepEqual(arrived, value);
      assert.ok(arrived[1].has(arrived[0]));
    }
  });

  it('carry a root, and leave omitted names out of their data', () => {
    const saved = save(Form.call(new Box({ id: 1, pin: 2 })), { codecs: boxing, omit: ['pin'] });
    assert.deepEqual(restore(saved, types, { codecs: boxing }).content, { id: 1 });
  });

  it('are what a refusal points to', () => {
    const advice =
      'fields.a is an instance of Money; carry it with codecs, name it in refs, or omit it';
    assertRefuses(() => snapshot(new Form({ a: new Money(1n) })), advice);
  });

  it('that are not needed leave the format at 1', () => {
    assert.equal(saveValue([{}, new Date(1)]).format, 1);
  });

  it('must be there to load', () => {
    const text = "needs the codec 'Money': supply it in the option codecs";
    assertNotLoaded(saveValue(new Money(1n)), { codecs: { Box: boxing.Box } }, text);
  });

  it('cannot carry an instance or a cycle', () => {
    assertRefuses(() => saveValue(new Box([new Form()])), 'value.encoded[0] is an instance, which');
    const box = new Box([]);
    box.content.push(box, box);
    assertRefuses(() => saveValue(box), 'value.encoded[0] holds itself');
    const { value } = restore(saveValue(new Error('', { cause: box })), types);
    assert.match(value.cause, /^\[not saved: it holds itself/);
  });

  it('that throw are named, with the cause', () => {
    const cause = new Error('no');
    const fail = () => {
      throw cause;
    };
    const broken = { codecs: { Money: { ...codecs.Money, encode: fail, decode: fail } } };
    const price = new Money(1n);
    for (const action of [
      () => saveValue(price, broken),
      () => restore(saveValue(price), types, broken),
    ]) {
      assertRefuses(action, 'made codecs.Money throw');
      assert.equal(failureOf(action).cause, cause);
    }
  });
});

for (const [kind, config] of Object.entries(KINDS)) {
  describe(`refs, when ${kind}`, () => {
    it('stand for an ancestor, which is supplied anew', () => {
      const { types, Form } = createTypes(config);
      const job = new Form({ rate: 'stale', close() {} });
      const saved = save([job.Safe({ id: 1 }).Stored(), job], { refs: { job } });
      assert.doesNotMatch(JSON.stringify(saved), /rate/);
      const today = new Form({ rate: 'fresh' });
      for (const load of [restore, replay]) {
        const [stored, head] = load(saved, types, { refs: { job: today } });
        assert.deepEqual([stored.id, stored.rate], [1, 'fresh']);
        assert.equal(parent(stored, 'Form'), today);
        assert.equal(head, today);
      }
    });

    it('stand for values and roots of any kind', () => {
      const { types, Form } = createTypes(config);
      const live = () => ({ db: new WeakMap(), log() {}, key: Symbol(), user: new Form() });
      const [before, after] = [live(), live()];
      const saved = save(Form.call(before.db, { all: { ...before } }), { refs: before });
      assert.equal(saved.steps.length, 1);
      for (const load of [restore, replay]) {
        const { all } = load(saved, types, { refs: after });
        for (const name of Object.keys(after)) assert.equal(all[name], after[name]);
      }
    });

    it('let a failure be retried on a corrected ancestor', () => {
      const { types, Form } = createTypes(config);
      Form.define('Priced', function (amount) {
        this.price = amount * this.rates.CHF.valueOf();
      });
      const job = new Form({ rates: {} });
      const saved = save(
        failureOf(() => job.Priced(4)),
        { refs: { job } },
      );
      const error = restore(saved, types, { refs: { job: new Form({ rates: { CHF: 2 } }) } });
      assert.equal(retry(error).price, 8);
    });
  });
}

it('a ref must be there, and be fit for its place', () => {
  const context = createTypes();
  const { Form, Note } = context;
  const job = new Form();
  const [note, namesake] = [new Note(), new (createTypes().Form)()];
  const saved = save(job.Safe({ log: console }), { refs: { job, console } });
  const refuses = (refs, text) => assertNotLoaded(saved, { refs }, text, context);
  refuses({ console }, "snapshot.steps[0] needs the ref 'job': supply it in the option refs");
  refuses({ job }, "snapshot.steps[1].fields.log needs the ref 'console'");
  refuses({ job: {}, console }, "needs an instance as the ref 'job', not an object");
  for (const other of [note, namesake])
    refuses({ job: other, console }, 'should inherit from Form');
});

describe('rename', () => {
  const saved = save(new (createTypes().Form)({ id: 1 }).Safe().Stored());
  const pathsIn = (names, rename) => {
    const types = createTypesCollection();
    names.reduce((scope, name) => scope.define(name), types);
    const [restored, replayed] = [restore, replay].map(
      (load) => lineage(load(saved, types, { rename })).at(-1).type,
    );
    assert.equal(restored, replayed);
    return restored;
  };

  it('takes the subtypes along, and matches whole names', () => {
    const rename = { 'Form.Safe': 'Form.Clean', 'Form.Sa': 'Wrong', For: 'Wrong' };
    assert.equal(pathsIn(['Form', 'Clean', 'Stored'], rename), 'Form.Clean.Stored');
  });

  it('applies the longest path, and only once', () => {
    const rename = { 'Form.Safe': 'Page.Clean', Form: 'Page', Page: 'Wrong' };
    assert.equal(pathsIn(['Page', 'Clean', 'Stored'], rename), 'Page.Clean.Stored');
  });

  it('is named where a type is unknown', () => {
    const text = "is the unknown type 'Form', renamed 'Page': define it in the collection, or give";
    assertNotLoaded(saved, { rename: { Form: 'Page' } }, text);
  });
});

it('wrong options are refused', () => {
  const form = new (createTypes().Form)();
  const saved = save(form);
  assertRefuses(() => save(form, { refs: { n: 1 } }), 'refs.n should be an object, a function or');
  assertRefuses(() => save(form, { refs: new Map() }), 'refs should be a plain object');
  assertRefuses(
    () => save(form, { codecs: { A: { is() {} } } }),
    'codecs.A should be an object with',
  );
  assertNotLoaded(saved, { codecs: { A: null } }, 'codecs.A should be an object with');
  assertNotLoaded(
    saved,
    { rename: { Form: 1 } },
    'rename.Form should be the path of a type, not 1',
  );
  assertNotLoaded(saved, { ref: {} }, "there is no option 'ref'");
});
