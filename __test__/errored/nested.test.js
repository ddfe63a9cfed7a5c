'use strict';

// A construction that fails inside another step.

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { setImmediate: tick, setTimeout: sleep } = require('node:timers/promises');
const { createTypesCollection, getProps, setProps, utils } = require('mnemonica');
const { caught, rejection } = require('../support/core.js');
const { KINDS, assertRefuses, carry } = require('../support/lineage.js');

const { isFailure, retry } = utils;

function createShop(config) {
  const types = createTypesCollection(config);
  const prices = { tea: 2 };
  const Line = types.define('Line', function (sku) {
    this.id = sku;
    if (!prices[sku]) throw Object.assign(new RangeError(`no price for ${sku}`), { code: 'PRICE' });
    this.price = prices[sku];
  });
  const Order = types.define('Order', function (id) {
    Object.assign(this, { id, skus: ['tea', 'pot'] });
  });
  const Priced = Order.define('Priced', function () {
    this.lines = this.skus.map((sku) => new Line(sku));
  });
  Order.define('Awaited', async function (work) {
    this.result = await work;
    return this;
  });
  Order.define('Late', async function () {
    await tick();
    this.line = new Line('pot');
    return this;
  });
  return { types, prices, Line, Order, Priced };
}

for (const [kind, config] of Object.entries(KINDS)) {
  describe(`a failure inside a ${kind} step`, () => {
    it('is saved and retried as the outer step', () => {
      const { types, prices, Order, Priced } = createShop(config);
      const error = Object.assign(
        caught(() => new Order(7).Priced()),
        { attempt: 1 },
      );
      setProps(error, { trace: 'abc' });
      const again = carry(error, types);
      assert.ok(again instanceof Priced && again instanceof RangeError);
      assert.deepEqual(
        [again.id, again.message, again.code, again.attempt, getProps(again).trace, again.stack],
        [7, 'no price for pot', 'PRICE', 1, 'abc', error.stack],
      );
      prices.pot = 9;
      for (const failure of [error, again]) {
        const priced = retry(failure);
        assert.ok(priced instanceof Priced);
        assert.deepEqual([priced.id, priced.lines.map(({ price }) => price)], [7, [2, 9]]);
      }
    });

    it('is that of the outermost of several, async ones too', async () => {
      const { types, prices, Order } = createShop(config);
      const Batch = types.define('Batch', async function () {
        this.order = await new Order(1).Late();
        return this;
      });
      const error = await rejection(new Batch());
      prices.pot = 9;
      for (const failure of [error, carry(error, types)])
        assert.equal((await retry(failure)).order.line.price, 9);
    });

    it('is retried as the outer step without blockErrors too', () => {
      const { prices, Line, Order } = createShop(config);
      const handler = function () {
        this.line = new Line('pot');
      };
      const Loose = Order.define('Loose', handler, { blockErrors: false });
      const error = caught(() => new Order(7).Loose());
      prices.pot = 9;
      assert.ok(retry(error) instanceof Loose);
    });
  });
}

describe('a flat step', () => {
  it('throws a failure of its own, which leads to the inner one', () => {
    const { types, Line, Order, Priced } = createShop({ flat: true });
    const heard = [];
    types.registerHook('creationError', ({ TypeName, inheritedInstance: error }) => {
      heard.push(TypeName);
      error.firstHeardIn ??= TypeName;
    });
    const error = caught(() => new Order(7).Priced());
    assert.ok(error instanceof Priced && !(error instanceof Line));
    assert.deepEqual([error.id, { ...error }], [7, { code: 'PRICE', firstHeardIn: 'Line' }]);
    const [inner] = error.surplus;
    assert.deepEqual([inner.args, inner.originalError], [['pot'], error.originalError]);
    assert.deepEqual(heard, ['Line', 'Priced']);
  });

  it('has its own for each row that awaits one promise', async () => {
    const { Order } = createShop({ flat: true });
    const session = new Order(0).Late();
    const errors = await Promise.all(
      [1, 2, 3].map((id) => rejection(new Order(id).Awaited(session))),
    );
    assert.deepEqual(
      errors.map(({ id, message }) => [id, message]),
      [1, 2, 3].map((id) => [id, 'no price for pot']),
    );
  });
});

describe('chained steps that share one failure', () => {
  const text = '[ Order.Awaited ] cannot be retried: one failure has passed through several steps';

  it('are not retried in place of one another, if they failed at once', async () => {
    const { types, Order } = createShop({});
    const session = new Order(0).Late();
    const errors = await Promise.all([1, 2].map((id) => rejection(new Order(id).Awaited(session))));
    assert.equal(errors[0], errors[1]);
    for (const error of [errors[0], carry(errors[0], types)])
      assertRefuses(() => retry(error), text);
  });

  it('nor if they failed in turn', async () => {
    const { Order } = createShop({});
    const session = new Order(0).Late();
    const error = await rejection(session);
    await sleep(3);
    await rejection(new Order(1).Awaited(session));
    assertRefuses(() => retry(error), text);
  });
});

it('isFailure knows what a failed step threw, and nothing else', () => {
  const { types, Line, Order } = createShop({});
  const error = caught(() => new Line('pot'));
  assert.deepEqual([error, carry(error, types)].map(isFailure), [true, true]);
  const others = [error.originalError, error.instance, new Order(), error.exception(new Error())];
  for (const other of [...others, undefined, null, 'text']) assert.equal(isFailure(other), false);
});
