'use strict';

const assert = require('node:assert/strict');
const { it } = require('node:test');
const { createTypesCollection, utils } = require('mnemonica');
const { caught, throwing } = require('../support/core.js');
const { TRANSPORTS, assertRefuses, carry, createTypes } = require('../support/lineage.js');

const { explain, graph, lineage, parent, replay, restore, snapshot } = utils;
const { types, Form, Note } = createTypes({ flat: true });
const changes = (instance) => lineage(instance).map(({ fields, removed }) => [fields, removed]);

/** In these types, a field that is given as `undefined` is deleted. */
const signUp = () =>
  new Form({ mail: 'A@x', pin: 1, score: NaN, zero: 0 }).Safe({
    mail: 'a@x',
    pin: undefined,
    score: NaN,
    zero: -0,
  });

it("a step's fields are those that differ from its parent's", () => {
  assert.deepEqual(changes(signUp().Stored({ id: 7 })), [
    [{ mail: 'A@x', pin: 1, score: NaN, zero: 0 }, []],
    [{ mail: 'a@x', zero: -0 }, ['pin']],
    [{ id: 7 }, []],
  ]);
});

it('they are compared when you ask', () => {
  const safe = new Form({ a: 1, b: 1 }).Safe();
  Object.assign(parent(safe), { a: 2, c: 2 });
  delete safe.b;
  assert.deepEqual(changes(safe)[1], [{ a: 1 }, ['b', 'c']]);
  assert.deepEqual({ ...carry(safe, types) }, { a: 1 });
});

it('explain and graph show a deletion', () => {
  const { pin, score } = explain(signUp().Stored({ pin: 2 }));
  assert.deepEqual(pin, [
    { type: 'Form.Safe.Stored', value: 2 },
    { type: 'Form.Safe', value: undefined, removed: true },
    { type: 'Form', value: 1 },
  ]);
  assert.deepEqual(score, [{ type: 'Form', value: NaN }]);
  assert.match(graph(signUp()), /<b>Form.Safe<\/b><br>mail<br>zero<br><s>pin<\/s>"/);
});

it('a deletion survives restore and replay', () => {
  const stored = signUp().Stored();
  const saved = TRANSPORTS.JSON(snapshot(stored, { args: true }));
  assert.deepEqual([saved.format, saved.steps[1].removed, saved.steps[2].fields], [2, ['pin'], {}]);
  for (const load of [restore, replay]) {
    const again = load(saved, types);
    assert.deepEqual(Object.entries(again), Object.entries(stored));
    assert.equal(parent(again, 'Form').pin, 1);
    assertRefuses(() => load(saved, createTypes().types), 'but Form.Safe is not a flat type');
  }
});

it('without a deletion the format is 1', () => {
  assert.equal(snapshot(new Form({ id: 1 }).Safe({ id: 2 })).format, 1);
  const omitted = snapshot(signUp(), { omit: ['pin'] });
  assert.equal(omitted.format, 1);
  assert.doesNotMatch(JSON.stringify(omitted), /pin/);
});

it('a live ancestor does not bring back what was deleted and omitted', () => {
  const safe = signUp();
  const refs = { form: parent(safe) };
  assert.equal('pin' in restore(snapshot(safe, { refs, omit: ['pin'] }), types, { refs }), false);
});

it('an instance in a field reaches the steps that copied it', () => {
  const form = new Form({ pin: 1 });
  form.author = new Note({ name: 'Ada' });
  const stored = form.Safe({ pin: undefined }).Stored();
  const again = carry(Object.freeze(stored), types);
  assert.deepEqual(Object.keys(again), ['author']);
  assert.equal(again.author, parent(again, 'Form').author);
  assert.ok(Object.isFrozen(again) && again.author.name === 'Ada');
});

it('a copied field keeps the attributes that its step gave it', () => {
  const safe = new Form({ pin: 1, id: 2 }).Safe();
  Object.defineProperties(safe, { pin: { enumerable: false }, id: { writable: false } });
  const { getOwnPropertyDescriptors } = Object;
  assert.deepEqual(getOwnPropertyDescriptors(carry(safe, types)), getOwnPropertyDescriptors(safe));
});

it('the keys constructor and __proto__ are data', () => {
  const form = new Form(JSON.parse('{"constructor":1,"__proto__":2}'));
  const stored = form.Safe({ constructor: 3 }).Stored({ ['__proto__']: undefined });
  for (const instance of [stored, carry(stored, types)]) {
    assert.deepEqual(changes(instance).slice(1), [
      [{ constructor: 3 }, []],
      [{}, ['__proto__']],
    ]);
    assert.equal(explain(instance).constructor.length, 2);
  }
});

it('a flat step stands on an existing object or a chained instance, and the reverse', () => {
  const given = { a: 2, b: undefined };
  const onObject = Form.call({ a: 1, b: 1, c: 1 }, given);
  assert.deepEqual(changes(onObject), [[{ a: 2 }, ['b']]]);
  assert.deepEqual({ ...carry(onObject, types) }, { a: 2, c: 1 });

  const chained = createTypes();
  const base = new chained.Form({ a: 1, b: 1 }).Safe({ c: 1 });
  const flat = Note.call(base, given);
  const top = chained.Note.call(flat, { d: 1 });
  assert.deepEqual(changes(top).slice(2), [
    [{ a: 2 }, ['b']],
    [{ d: 1 }, undefined],
  ]);
  assert.equal(explain(top).b[0].removed, true);
  const refs = { base, flat: {} };
  assert.deepEqual({ ...restore(snapshot(flat, { refs }), types, { refs }) }, { a: 2, c: 1 });
  const onFlat = { refs: { flat } };
  const again = restore(snapshot(top, onFlat), chained.types, onFlat);
  assert.deepEqual(utils.extract(again), { a: 2, c: 1, d: 1 });
});

it('a stack that a catcher gave a flat failure is saved', () => {
  const rows = createTypesCollection({ flat: true });
  const Row = rows.define('Row', throwing());
  const error = caught(() => new Row(new Error('bad')));
  error.stack += '\n    in line 7 of rows.csv';
  assert.match(restore(snapshot(error), rows).stack, /^Error: bad\n.*rows\.csv$/s);
});

it('a flat step on a ref has the three limits that the manual states, and a chained one has none', () => {
  const rowsIn = (config) => {
    const context = createTypes(config);
    const job = new context.Form({ currency: 'CHF', rates: 'old' });
    const row = job.Safe({ currency: 'CHF', token: undefined });
    job.rates = 'fresh';
    const refs = { job: new context.Form({ currency: 'USD', token: 't', rates: 'new' }) };
    const { currency, token, rates } = restore(snapshot(row, { refs: { job } }), context.types, {
      refs,
    });
    return [currency, token, rates];
  };
  assert.deepEqual(rowsIn({ flat: true }), ['USD', 't', 'old']);
  assert.deepEqual(rowsIn({}), ['CHF', undefined, 'new']);
});
