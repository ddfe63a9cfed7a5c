'use strict';

const { askCore } = require('../errors/classes.js');
const { construct } = require('./construct.js');
const { recordOf } = require('../instance/record.js');
const { OperandKind, planMerge } = require('../native/runtime.js');
const { isObject } = require('../support/values.js');
const { requireRecord } = require('../reading/relatives.js');

/** @import { InstanceRecord } from '../instance/record.js' */

/**
 * Makes the type of `source` again, on `target`. Merging an instance with itself gives a sibling.
 * @param {unknown} source
 * @param {unknown} target
 * @param {unknown[]} given with none, the source's own arguments are used
 */
function merge(source, target, given) {
  const found = recordOf(source);
  // Only a refusal needs the name, and a string is dear to pass.
  const typeName = found && !found.args ? found.type.name : '';
  const reusesArguments = askCore(() =>
    planMerge(kindOf(source, found), kindOf(target, undefined), given.length, typeName),
  );
  const { type, layers, parent, args } = /** @type {InstanceRecord} */ (found);
  const { subclass } = layers.members;
  const chosen = reusesArguments ? [.../** @type {unknown[]} */ (args)] : given;
  if (target !== source) return construct(type, type.builder.parentFor(target), chosen);
  return subclass ? Reflect.construct(subclass, chosen) : construct(type, parent, chosen);
}

/**
 * @param {unknown} value
 * @param {InstanceRecord | undefined} record
 */
function kindOf(value, record) {
  if (record === undefined) return isObject(value) ? OperandKind.Foreign : OperandKind.Primitive;
  return record.args ? OperandKind.Instance : OperandKind.InstanceWithoutArguments;
}

/**
 * A function that makes `instance` again: on the same parent, or on its own `this`.
 * @param {unknown} instance
 */
function fork(instance) {
  requireRecord(instance);
  /**
   * @this {unknown}
   * @param {unknown[]} args
   */
  return function (...args) {
    return merge(instance, new.target || this === undefined ? instance : Object(this), args);
  };
}

/** @param {unknown} instance */
function clone(instance) {
  requireRecord(instance);
  return merge(instance, instance, []);
}

module.exports = { merge, fork, clone };
