'use strict';

const assert = require('node:assert/strict');
const { it } = require('node:test');
const { createTypesCollection, getProps, setProps, utils } = require('mnemonica');
const { TRANSPORTS, assertRefuses, carry, createTypes } = require('../support/lineage.js');

const { replay, snapshot } = utils;
const save = (instances) => TRANSPORTS.JSON(snapshot(instances, { args: true }));

/** The types of the instances that `types` makes from now on. */
function watch(types) {
  const made = [];
  types.registerHook('postCreation', ({ TypeName }) => made.push(TypeName));
  return made;
}

it("runs today's constructors and hooks on the saved arguments", () => {
  const pricedAt = (rate) => {
    const types = createTypesCollection();
    types.define('Price', function (net, discount = 10) {
      this.gross = (net - discount) * rate;
    });
    return types;
  };
  const price = new (pricedAt(2).Price)(100, undefined);
  price.later = true;
  setProps(price, { __timestamp__: 5 });
  const types = pricedAt(3);
  const made = watch(types);
  const again = replay(save(price), types);
  assert.deepEqual({ ...again }, { gross: 270 });
  assert.deepEqual(made, ['Price']);
  assert.notEqual(getProps(again).__timestamp__, 5);
});

it('constructs a shared ancestor once', () => {
  const { types, Form } = createTypes();
  const form = new Form();
  const saved = save([form.Safe(), form.Safe()]);
  const made = watch(types);
  const [left, right] = replay(saved, types);
  assert.equal(left.parent(), right.parent());
  assert.deepEqual(made, ['Form', 'Safe', 'Safe']);
});

it('gives a promise if a step is async, and waits for each step', async () => {
  const { types, Form } = createTypes();
  Form.define('Sent', async function (receipt) {
    this.receipt = await receipt;
    return this;
  }).define('Filed', function () {
    this.file = `#${this.receipt}`;
  });
  const form = new Form();
  const promise = replay(save([await form.Sent(1).Filed(), await form.Sent(2).Filed()]), types);
  assert.ok(promise instanceof Promise);
  assert.deepEqual(
    (await promise).map(({ file }) => file),
    ['#1', '#2'],
  );
});

it('lets the failure of a constructor through, sync or async', async () => {
  const { Form } = createTypes();
  const saved = save(new Form());
  const failing = (handler) => createTypesCollection().define('Form', handler).collection;
  const fail = function () {
    throw new RangeError('closed');
  };
  const failLater = async function () {
    fail();
  };
  assert.throws(() => replay(saved, failing(fail)), RangeError);
  await assert.rejects(replay(saved, failing(failLater)), RangeError);
});

it('first constructs the instances among the arguments, and no others', () => {
  const { types, Form } = createTypes();
  const Memo = types.define('Memo', function (author, { readers }) {
    this.text = `${author.name} to ${[...readers].map(({ name }) => name)}`;
  });
  const readers = new Set([new Form({ name: 'Bob' })]);
  const memo = new Memo(new Form({ name: 'Ada' }).Safe(), { readers });
  Object.assign(memo, { readers, unrelated: new types.Note() });
  const saved = save(memo);
  const made = watch(types);
  assert.equal(replay(saved, types).text, 'Ada to Bob');
  assert.deepEqual(made.sort(), ['Form', 'Form', 'Memo', 'Safe']);
});

it('refuses before any constructor runs', () => {
  const { types, Form } = createTypes();
  const list = [];
  list.push(new Form().Safe({}, list));
  const circular = save(list);
  const withoutArguments = snapshot(new Form());
  const partly = save([new Form(), carry(new Form().Safe(), types).Stored()]);
  const made = watch(types);
  const cycle = '[ Form.Safe ] cannot be replayed: its arguments form a cycle';
  assertRefuses(() => replay(circular, types), cycle);
  for (const saved of [withoutArguments, partly])
    assertRefuses(
      () => replay(saved, types),
      '[ Form ] cannot be replayed: its arguments were not',
    );
  assert.deepEqual(made, []);
});
