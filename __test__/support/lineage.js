'use strict';

const assert = require('node:assert/strict');
const v8 = require('node:v8');
const { createTypesCollection, errors, utils } = require('mnemonica');

/** The ways in which a snapshot gets to another thread or process. */
const TRANSPORTS = {
  JSON: (data) => JSON.parse(JSON.stringify(data)),
  structuredClone: (data) => structuredClone(data),
  'v8.serialize': (data) => v8.deserialize(v8.serialize(data)),
};

/** The config of each kind of collection. */
const KINDS = { chained: {}, flat: { flat: true } };

/** A class that travels only by a codec. */
class Money {
  constructor(cents) {
    this.cents = cents;
  }
}

const codecs = {
  Money: {
    is: (value) => value instanceof Money,
    encode: ({ cents }) => cents,
    decode: (cents) => new Money(cents),
  },
};

/**
 * A handler that makes a field of each key of its argument, whatever the key is. For a flat type
 * it deletes those that are `undefined`.
 */
function takeFields(config) {
  return function (fields = {}) {
    Object.defineProperties(this, Object.getOwnPropertyDescriptors(fields));
    if (!config?.flat) return;
    for (const key of Object.keys(fields)) if (fields[key] === undefined) delete this[key];
  };
}

/** A fresh collection with `Form`, `Form.Safe`, `Form.Safe.Stored` and `Note`. */
function createTypes(config) {
  const types = createTypesCollection(config);
  const Form = types.define('Form', takeFields(config));
  const Safe = Form.define('Safe', takeFields(config));
  const Stored = Safe.define('Stored', takeFields(config));
  const Note = types.define('Note', takeFields(config));
  return { types, Form, Safe, Stored, Note };
}

/** Takes instances through a snapshot and JSON, and restores them in `types`. */
function carry(instances, types, options) {
  return utils.restore(TRANSPORTS.JSON(utils.snapshot(instances, options)), types);
}

/** Asserts that `action` throws the library's error for bad arguments, with this text in it. */
function assertRefuses(action, text) {
  assert.throws(action, (error) => {
    assert.ok(error instanceof errors.WRONG_ARGUMENTS_USED, error);
    assert.ok(error.message.includes(text), `"${text}" is not in "${error.message}"`);
    return true;
  });
}

/** What `action` throws. */
function failureOf(action) {
  try {
    action();
  } catch (thrown) {
    return thrown;
  }
  assert.fail('nothing was thrown');
}

module.exports = {
  KINDS,
  Money,
  TRANSPORTS,
  assertRefuses,
  carry,
  codecs,
  createTypes,
  failureOf,
  takeFields,
};
