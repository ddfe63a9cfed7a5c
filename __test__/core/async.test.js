'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { setImmediate: nextTurn } = require('node:timers/promises');
const { callbackify, promisify } = require('node:util');
const { createTypesCollection, errors, getProps, utils } = require('mnemonica');
const { assigning, rejection, shop, throwing } = require('../support/core.js');

const slowly = (handler = assigning()) =>
  async function (...args) {
    await nextTurn();
    handler.apply(this, args);
    return this;
  };

function pipeline(config) {
  const types = createTypesCollection(config);
  const Fetched = types.define('Fetched', slowly());
  const Checked = Fetched.define('Checked', throwing());
  const Saved = Checked.define('Saved', slowly(throwing()));
  const Told = Saved.define('Told', assigning());
  return { types, Fetched, Checked, Saved, Told };
}

test('sync and async steps chain under one await, with hooks in order', async () => {
  const { types, Fetched, Told } = pipeline();
  const log = [];
  types.registerHook('preCreation', ({ TypeName }) => log.push(`<${TypeName}`));
  types.registerHook('postCreation', ({ TypeName }) => log.push(`${TypeName}>`));
  const promise = new Fetched({ a: 1 }).Checked().Saved().Told({ b: 2 });
  assert.ok(promise instanceof Promise && promise instanceof Told);
  assert.deepEqual((await promise).extract(), { a: 1, b: 2 });
  assert.equal(log.join(' '), '<Fetched Fetched> <Checked Checked> <Saved Saved> <Told Told>');
  assert.equal(promise.Checked, undefined);
});

test("a failed step rejects the chain, with the caller's frame", async () => {
  const { types, Fetched, Checked, Saved } = pipeline();
  const failed = [];
  types.registerHook('creationError', ({ TypeName }) => failed.push(TypeName));
  const caller = (inChecked, inSaved) =>
    new Fetched({ a: 1 })
      .Checked(...inChecked)
      .Saved(...inSaved)
      .Told();
  for (const [Type, promise] of [
    [Checked, () => caller([new URIError('x')], [])],
    [Saved, () => caller([], [new URIError('x')])],
  ]) {
    const error = await rejection(promise());
    assert.ok(error instanceof URIError && error instanceof Type && error.a === 1);
    assert.match(error.stack.split('<-- with')[0], /at caller /);
  }
  assert.deepEqual(failed, ['Checked', 'Saved']);
});

test('an async handler must give its instance', async () => {
  const Odd = createTypesCollection().define('Odd', async (result) => result);
  for (const [result, message] of [
    [undefined, /seems async Odd has no return statement$/],
    [null, /no return statement$/],
    [{}, /but got Object$/],
  ]) {
    const error = await rejection(new Odd(result));
    assert.ok(error instanceof errors.WRONG_MODIFICATION_PATTERN && error instanceof Odd);
    assert.match(error.message, message);
  }
});

test('classes that return promises keep their own records while they overlap', async () => {
  const Late = createTypesCollection().define(
    class Late {
      constructor() {
        return nextTurn().then(() => Object.assign(this, { seen: getProps(this).__args__[0] }));
      }
    },
  );
  const made = await Promise.all([1, 2, 3].map((value) => new Late(value)));
  assert.deepEqual(
    made.map((it) => [it.seen, it.__args__[0]]),
    [
      [1, 1],
      [2, 2],
      [3, 3],
    ],
  );
});

test('clone, fork, merge and call are awaited', async () => {
  const { Fetched } = pipeline();
  const fetched = await new Fetched({ a: 1 });
  const made = await Promise.all([
    fetched.clone,
    fetched.fork({ a: 2 }),
    utils.merge(fetched, { b: 3 }),
    Fetched.call({ b: 4 }, { a: 5 }).Checked(),
  ]);
  assert.deepEqual(
    made.map((it) => it.extract()),
    [{ a: 1 }, { a: 2 }, { a: 1, b: 3 }, { a: 5, b: 4 }],
  );
});

test('the stack of an async step also shows the steps before it', async () => {
  const { Fetched } = pipeline({ submitStack: true });
  const { __stack__ } = getProps(await new Fetched().Checked().Saved());
  assert.deepEqual(__stack__.match(/(?<=creation of \[ )\w+/g), ['Saved', 'Checked', 'Fetched']);
});

test('awaitReturn: false resolves to the instance', async () => {
  const Quiet = createTypesCollection().define(
    'Quiet',
    async function () {
      this.done = await Promise.resolve(1);
    },
    { awaitReturn: false },
  );
  assert.deepEqual((await new Quiet()).extract(), { done: 1 });
});

test('two steps on one promise are two branches', async () => {
  const Trunk = createTypesCollection().define('Trunk', async function () {
    return this;
  });
  Trunk.define('Left');
  Trunk.define('Right');
  const promise = new Trunk();
  const [trunk, left, right] = await Promise.all([promise, promise.Left(), promise.Right()]);
  assert.ok(left.parent() === trunk && right.parent() === trunk);
});

test('an async subtype can be callbackified', async () => {
  const { Order, order } = shop();
  Order.define('Saved', async function (id) {
    return Object.assign(this, { id });
  });
  const other = new Order({ item: 'jam' });
  const save = promisify(callbackify(order.Saved));
  assert.deepEqual(
    [await save.call(order, 1), await save.call(other, 2), await save(3)].map((it) => [
      it.id,
      it.item,
    ]),
    [
      [1, 'tea'],
      [2, 'jam'],
      [3, 'tea'],
    ],
  );
});
