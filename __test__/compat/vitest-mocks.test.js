'use strict';

const assert = require('node:assert/strict');
const { it } = require('node:test');
const { formWith } = require('../support/flat.js');

it("a flat step behind Vitest's mock runs as it does without", async () => {
  const { fn } = await import('@vitest/spy');
  const handler = fn(function () {
    delete this.pin;
  });
  assert.deepEqual({ ...formWith(handler).make({ mail: 'ada', pin: 1 }) }, { mail: 'ada' });
  assert.equal(handler.mock.calls.length, 1);
});
