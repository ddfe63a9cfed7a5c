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

/** A handler that makes a field of each key of its argument, whatever the key is. */
function takeFields() {
  return function (fields = {}) {
    Object.defineProperties(this, Object.getOwnPropertyDescriptors(fields));
  };
}

/** A fresh collection with `Form`, `Form.Safe`, `Form.Safe.Stored` and `Note`. */
function createTypes(config) {
  const types = createTypesCollection(config);
  const Form = types.define('Form', takeFields());
  const Safe = Form.define('Safe', takeFields());
  const Stored = Safe.define('Stored', takeFields());
  const Note = types.define('Note', takeFields());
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

module.exports = { TRANSPORTS, assertRefuses, carry, createTypes, takeFields };
