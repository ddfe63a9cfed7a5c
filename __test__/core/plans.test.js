'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { errors, utils } = require('mnemonica');
const { assertRefused, shop } = require('../support/core.js');

const { WRONG_MODIFICATION_PATTERN: PATTERN } = errors;

test('each merge of one type is planned for its own parent, arguments and options', () => {
  const { Order, Paid, order, paid, sent } = shop();
  const other = new Order({ item: 'jam' });
  for (let round = 0; round < 2; round++) {
    assert.equal(paid.fork().parent(), order);
    assert.deepEqual(
      [utils.merge(paid, other).sum, utils.merge(paid, other, {}).sum],
      [5, undefined],
    );
    assertRefused(() => utils.merge(paid, sent), PATTERN, /from Order but made on Sent$/);
    assertRefused(() => utils.merge(paid, {}), PATTERN, /made on Mnemonica$/);
    assertRefused(() => utils.merge(paid, shop().order), PATTERN, /made on another Order$/);
  }
  Paid.config.strictChain = false;
  const stray = utils.merge(paid, shop().order);
  Paid.config.strictChain = true;
  assertRefused(() => stray.fork(), PATTERN, /made on another Order$/);
});

test('deepParse takes every step apart, leaf first', () => {
  const { Order, order, paid, sent } = shop();
  assert.deepEqual(
    utils.deepParse(sent),
    [sent, paid, order].map((step, i, all) => ({
      ...utils.parse(step),
      parent: all[i + 1] ?? null,
    })),
  );
  const parents = utils.deepParse(sent).map(({ parent }) => parent);
  assert.ok(parents[0] === paid && parents[1] === order && parents[2] === null);
  assert.deepEqual(
    utils
      .deepParse(Order.call({ host: 'h' }, { a: 1 }))
      .map(({ props, parent }) => [props, parent]),
    [[{ a: 1 }, null]],
  );
  assertRefused(() => utils.deepParse(5), PATTERN);
});

test('the parent of a root can be parsed, and so can an object without a prototype', () => {
  const { Order, order } = shop();
  Order.prototype = { currency: 'EUR' };
  for (const self of [order.parent(), Order.call({ host: 'h' }).parent()]) {
    const parsed = utils.parse(self);
    assert.deepEqual([parsed.name, parsed.props, parsed.joint], ['Mnemonica', {}, {}]);
    assert.equal(parsed.self, self);
  }
  const self = Object.assign(Object.create(null), { a: 1 });
  const bare = { name: '', props: { a: 1 }, self, proto: null, joint: {}, parent: null };
  assert.deepEqual(utils.parse(self), bare);
});
