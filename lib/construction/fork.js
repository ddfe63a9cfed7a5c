'use strict';

const { askCore } = require('../errors/classes.js');
const { recordOf } = require('../model/record.js');
const { TargetKind, planMerge, refuseMerge } = require('../native/runtime.js');
const { requireHistory, requireRecord } = require('../reading/relatives.js');
const { ListAnswers } = require('../support/list-answers.js');
const { isObject } = require('../support/values.js');
const { typeOfParent } = require('./checks.js');
const { construct } = require('./construct.js');

/** @import { InstanceRecord } from '../model/record.js' */
/** @import { Type } from '../registry/type.js' */

/** Each cache key in `planFor` has six elements, so this is room for 1,024 plans for each type. */
const ROOM_FOR_PLANS = 6 * 1024;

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
 * Each type caches Rust's plans, because a program merges a type in only a few ways.
 * @param {InstanceRecord} source
 * @param {import('../native/runtime.js').TargetKind} target
 * @param {Type | undefined} targetType
 * @param {boolean} hasGiven
 */
function planFor({ type, previous, args }, target, targetType, hasGiven) {
  const hasArguments = args !== undefined;
  const parentType = previous?.type;
  const { strictChain } = type.options;
  const question = [
    parentType?.serial,
    targetType?.serial,
    strictChain,
    hasArguments,
    target,
    hasGiven,
  ];
  const plans = (type.mergePlans ??= new ListAnswers(ROOM_FOR_PLANS));
  const known = plans.get(question);
  if (known) return known;
  const request = {
    node: type.id,
    parentType: typeOfParent(parentType, type),
    hasArguments,
    target,
    targetType: typeOfParent(targetType, type),
    hasGiven,
  };
  return plans.remember(
    question,
    askCore(() => planMerge(type.registry, request)),
  );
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
