'use strict';

const { askCore } = require('../errors/classes.js');
const { recordOf } = require('../model/record.js');
const { TargetKind, planMerge, refuseMerge } = require('../native/runtime.js');
const { requireHistory, requireRecord } = require('../reading/relatives.js');
const { isObject, isSameList } = require('../support/values.js');
const { typeOfParent } = require('./checks.js');
const { construct } = require('./construct.js');

/** @import { InstanceRecord } from '../model/record.js' */
/** @import { Type } from '../registry/type.js' */

/**
 * Makes the type of `source` again, on `target`. Merging an instance with itself gives a sibling.
 * @param {unknown} source
 * @param {unknown} target
 * @param {unknown[]} given with none, the source's own arguments are used
 */
function merge(source, target, given) {
  let kind = target === source ? TargetKind.Source : TargetKind.Other;
  if (!isObject(target)) kind = TargetKind.Primitive;
  const record = recordOf(source) ?? askCore(() => refuseMerge(isObject(source), kind));
  if (kind === TargetKind.Source) requireHistory(record);
  const plan = planFor(record, kind, recordOf(target)?.type, given.length > 0);
  const type = record.type.collection.typeAt(plan.node);
  const args = plan.reusesArguments ? [.../** @type {unknown[]} */ (record.args)] : given;
  const { subclass } = record.layers.members;
  if (plan.isSibling && subclass) return Reflect.construct(subclass, args);
  return construct(type, plan.isSibling ? record.parent : type.builder.parentFor(target), args, {
    plan,
  });
}

/**
 * Each type caches Rust's last plan, because a program usually merges a type in the same way.
 * @param {InstanceRecord} source
 * @param {import('../native/runtime.js').TargetKind} target
 * @param {Type | undefined} targetType
 * @param {boolean} hasGiven
 */
function planFor({ type, previous, args }, target, targetType, hasGiven) {
  const hasArguments = args !== undefined;
  const parentType = previous?.type;
  const types = [parentType?.serial, targetType?.serial];
  const question = [types, type.options.strictChain, hasArguments, target, hasGiven];
  if (type.lastMerge && isSameList(type.lastMerge.question, question)) return type.lastMerge.plan;
  const request = {
    node: type.id,
    parentType: typeOfParent(parentType, type),
    hasArguments,
    target,
    targetType: typeOfParent(targetType, type),
    hasGiven,
  };
  const plan = askCore(() => planMerge(type.registry, request));
  type.lastMerge = { question, plan };
  return plan;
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
