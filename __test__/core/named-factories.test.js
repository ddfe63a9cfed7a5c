'use strict';

// `define('Name', factory)`, where no type has that name yet.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { createTypesCollection, errors, utils } = require('mnemonica');
const { assertRefused } = require('../support/core.js');

class Reader {
  constructor(text) {
    this.text = text;
  }
  shout() {
    return this.text.toUpperCase();
  }
}

const FACTORIES = [
  () => Reader,
  () => class Loud extends Reader {},
  () => class extends Reader {},
  function () {
    const fill = function (text) {
      this.text = text;
    };
    fill.prototype = Object.create(Reader.prototype);
    return fill;
  },
];

for (const flat of [false, true]) {
  test(`a factory's handler makes the instances of the named type; flat: ${flat}`, () => {
    for (const factory of FACTORIES) {
      const types = createTypesCollection({ flat });
      const Letter = types.define('Letter', factory);
      Letter.Reply = factory;
      const reply = new Letter('hello').Reply('bye');
      assert.deepEqual([reply.shout(), utils.parent(reply).shout()], ['BYE', 'HELLO']);
      assert.deepEqual([reply.constructor.name, Object.keys(types)], ['Reply', ['Letter']]);
      assert.ok(reply instanceof Letter && reply instanceof Letter.Reply);
    }
  });
}

test('a handler that returns something is not run by define', () => {
  let runs = 0;
  const types = createTypesCollection();
  types.define('Counted', () => runs++);
  types.define('Listed', () => [0].map(() => runs++).length);
  assert.equal(runs, 0);
});

test('a factory that does not show its handler is told to use lazy', () => {
  const pick = () => Reader;
  const types = createTypesCollection();
  const Letter = types.define('Letter', () => pick());
  assertRefused(
    () => new Letter(),
    errors.WRONG_MODIFICATION_PATTERN,
    /lazy\('Letter', factory\)$/,
  );
  assert.equal(new (types.lazy('Note', () => pick()))('a').shout(), 'A');
});
