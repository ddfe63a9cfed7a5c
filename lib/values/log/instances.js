'use strict';

// A log cannot hold chains. An instance is saved as its fields, provided that this loses nothing:
// it must be flat, and its types must have no members.

const { ownRecordOf } = require('../../model/record.js');

/** @import { InstanceRecord } from '../../model/record.js' */

/** @param {object} instance */
function obstacleTo(instance) {
  const record = ownRecordOf(instance);
  if (record?.isErrored) return 'it is a failure';
  if (record === undefined || record.isWrapper || !record.rootParent.isDefault)
    return 'it is built on another object';
  /** @type {InstanceRecord | undefined} */
  let step = record;
  for (; step; step = step.previous) {
    if (!step.type.options.flat) return 'its type is not flat';
    if (!hasOnlyConstructor(step.layers.members.prototype)) return 'its type has members';
  }
  return undefined;
}

/** @param {object} prototype with those that it inherits from, but for `Object.prototype` */
function hasOnlyConstructor(prototype) {
  for (; Object.getPrototypeOf(prototype); prototype = Object.getPrototypeOf(prototype))
    if (Reflect.ownKeys(prototype).some((key) => key !== 'constructor')) return false;
  return true;
}

/** @type {import('../pack/packer.js').Instances} */
const INSTANCES_AS_FIELDS = { obstacleTo, add: () => undefined };

module.exports = { INSTANCES_AS_FIELDS };
