'use strict';

const assert = require('node:assert/strict');
const { it } = require('node:test');
const { createTypesCollection } = require('mnemonica');

const lazyThat = (message) => () =>
  createTypesCollection().lazy('Late', () => {
    throw new ReferenceError(message);
  });

it('`lazy` reports at once a name that is declared nowhere, in the words of any engine', () => {
  for (const message of ['Later is not defined', "Can't find variable: Later"])
    assert.throws(lazyThat(message), { message });
});

it('`lazy` waits for a class that is declared further down', () => {
  for (const message of [
    "Cannot access 'Later' before initialization",
    "can't access lexical declaration 'Later' before initialization",
    'Cannot access uninitialized variable.',
  ])
    assert.equal(lazyThat(message)().TypeName, 'Late');
});
