'use strict';

// Flat steps beside the packages that copy or wrap an instance.

const assert = require('node:assert/strict');
const { it } = require('node:test');
const { setImmediate: turn } = require('node:timers/promises');
const { ref, toRaw } = require('@vue/reactivity');
const Joi = require('joi');
const { formWith } = require('../../support/flat.js');
const { mnemonica } = require('../application/support/library.js');

const { FlatStep, utils } = mnemonica;
const SCHEMA = Joi.object({ mail: Joi.string() }).unknown();

it('a class that starts by validating `this` with Joi gives a whole row', () => {
  const { make } = formWith(
    class {
      constructor() {
        Joi.assert(this, SCHEMA);
        this.isChecked = true;
      }
    },
  );
  for (const mail of ['ada', 'bob'])
    assert.deepEqual({ ...make({ mail, id: 1 }) }, { mail, id: 1, isChecked: true });
});

it('after an await, among other rows, it gives its own', async () => {
  const { make } = formWith(
    class {
      constructor(turns) {
        return (async () => {
          while (turns-- > 0) await turn();
          Joi.assert(this, SCHEMA);
          return this;
        })();
      }
    },
  );
  const rows = await Promise.all([3, 1, 2].map((turns) => make({ mail: `m${turns}` }, turns)));
  assert.equal(JSON.stringify(rows), '[{"mail":"m3"},{"mail":"m1"},{"mail":"m2"}]');
});

it('on FlatStep, Joi sees the parent’s fields', () => {
  const { make } = formWith(
    class extends FlatStep {
      constructor() {
        super();
        Joi.assert(this, SCHEMA.required().unknown(false));
      }
    },
  );
  assert.deepEqual({ ...make({ mail: 'ada' }) }, { mail: 'ada' });
  assert.throws(() => make({ mail: 'ada', pin: 1 }), /"pin" is not allowed/);
});

it('a row in a Vue ref has no history to tell, and the remedy works', () => {
  const { make } = formWith(function () {
    this.id = 7;
  });
  const row = ref(make({ mail: 'ada' })).value;
  for (const ask of [utils.explain, utils.lineage, utils.parent])
    assert.throws(() => ask(row), /through a Proxy .* toRaw/);
  assert.equal(utils.explain(toRaw(row)).mail[0].type, 'Form');
  assert.match(JSON.stringify(utils.snapshot(row)), /"mail":"ada","id":7/);
});
