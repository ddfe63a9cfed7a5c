'use strict';

// A flat instance's history is in a private field, which no Proxy and no copy passes on.

const assert = require('node:assert/strict');
const { describe, it } = require('node:test');
const { errors, getProps, utils } = require('mnemonica');
const { assertRefused, shop } = require('../support/core.js');
const { copyOf } = require('../support/flat.js');

const HIDERS = { 'a Proxy': (row) => new Proxy(row, {}), 'a copy': copyOf };

const QUESTIONS = {
  explain: utils.explain,
  lineage: utils.lineage,
  'lineage of a list': (row) => utils.lineage([row]),
  graph: utils.graph,
  deepParse: utils.deepParse,
  'parent by name': (row) => utils.parent(row, 'Order'),
};

const assertHidden = (action) =>
  assertRefused(action, errors.WRONG_INSTANCE_INVOCATION, /\[ Paid \].* a Proxy or a copy/);

for (const [name, hide] of Object.entries(HIDERS)) {
  describe(`a flat instance behind ${name}`, () => {
    const { types, Order, paid } = shop({ flat: true });
    const row = hide(paid);

    for (const [question, ask] of Object.entries(QUESTIONS)) {
      it(`refuses ${question}, and so does its child`, () => {
        assertHidden(() => ask(row));
        assertHidden(() => ask(row.Sent({ by: 'post' })));
      });
    }

    it('has no parent to give or to build on, but is the parent of its child', () => {
      assertHidden(() => utils.parent(row));
      assertHidden(() => utils.fork(row)({ sum: 6 }));
      assert.equal(getProps(row).__parent__, undefined);
      assert.equal(utils.parent(row.Sent({})), row);
    });

    it('keeps its types and its fields, also in a snapshot', () => {
      const restored = utils.restore(JSON.parse(JSON.stringify(utils.snapshot(row))), types);
      assert.ok(row instanceof Order && restored instanceof Order.Paid);
      assert.deepEqual({ ...restored }, { ...paid });
    });
  });
}

it('a root behind a Proxy has no earlier steps to hide', () => {
  const { order } = shop({ flat: true });
  assert.deepEqual(utils.explain(new Proxy(order, {})), utils.explain(order));
});

it('a Proxy that the handler returns is the instance, and has its history', () => {
  const { Order, order } = shop({ flat: true });
  Order.define('Watched', function () {
    this.state = 'watched';
    return new Proxy(this, {});
  });
  const origins = utils.explain(order.Watched()).state.map(({ value }) => value);
  assert.deepEqual(origins, ['watched', 'new']);
});
