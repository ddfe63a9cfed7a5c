'use strict';

// Lets a handler fill its instance before that joins the chain, if the handler could not tell.
//
// Under a new prototype every assignment misses V8's inline cache, and is looked up along the
// whole chain by its slowest code. With no prototype, the cache holds.

const { types } = require('node:util');
const { stamp } = require('./record.js');
const { runOn } = require('./run.js');

/** @import { Pair } from './pair.js' */
/** @import { InstanceRecord } from './record.js' */

/** For a single field, checking the chain costs as much as it saves. */
const MIN_FIELDS = 2;

/**
 * Whether the instance is going to be a dictionary anyway, and the handler does nothing but assign
 * fields that can meet no setter, read-only property or trap in the chain.
 * @param {Pair} pair
 */
function canRunDetached({ startsDictionary, type, handler, layer }) {
  // What a factory makes can reach its instance through its own prototype.
  if (!startsDictionary || type.factory) return false;
  const fields = handler.assignedFields;
  if (fields.length < MIN_FIELDS) return false;
  for (let link = layer; link !== null; link = Object.getPrototypeOf(link)) {
    if (types.isProxy(link)) return false;
  }
  return !fields.some((field) => field in layer);
}

/**
 * @param {InstanceRecord} record
 * @param {unknown[]} args
 */
function runDetached(record, args) {
  const { handler, layer } = record.pair;
  stamp(Object.create(null), record);
  try {
    return runOn(handler, record.self, args);
  } finally {
    // Also after a throw: the stack names the handler's frame by the chain of its `this`.
    Object.setPrototypeOf(record.self, layer);
  }
}

module.exports = { canRunDetached, runDetached };
