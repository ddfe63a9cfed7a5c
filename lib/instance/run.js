'use strict';

// The ways to run a handler.

const { types } = require('node:util');
const { isObject } = require('../values.js');
const { stamp, stampIfNew } = require('./record.js');
const { retire } = require('./sharing.js');

/** @import { Handler } from '../registry/handler.js' */
/** @import { Type } from '../registry/type.js' */
/** @import { Pair } from './pair.js' */
/** @import { InstanceRecord } from './record.js' */

/** With fewer fields, the check of the chain and slower reads later take back what is saved. */
const MIN_DETACHED_FIELDS = 4;

/**
 * Calls a function as `new` would, on an instance that is already made.
 * @param {Handler} handler
 * @param {object} instance
 * @param {unknown[]} args
 */
function runOn(handler, instance, args) {
  const result = Reflect.apply(handler.run, instance, args);
  return isObject(result) ? result : instance;
}

/**
 * Whether the instance is going to be a dictionary anyway, and the handler does nothing but assign
 * fields that can meet no setter, read-only property or trap in the chain.
 * @param {Pair} pair
 */
function canRunDetached({ startsDictionary, type, handler, layer }) {
  // What a factory makes can reach its instance through its own prototype.
  if (!startsDictionary || type.factory) return false;
  const fields = handler.assignedFields;
  if (fields.length < MIN_DETACHED_FIELDS) return false;
  for (let link = layer; link !== null; link = Object.getPrototypeOf(link)) {
    if (types.isProxy(link)) return false;
  }
  return !fields.some((field) => field in layer);
}

/**
 * Runs the handler first, and links its instance afterwards. Under a new prototype every
 * assignment misses V8's inline cache; with no prototype, the cache holds.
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

/**
 * A class makes its own `this`, so the pair is lent to this one record until the instance is
 * known. A construction that meets a lent pair makes another.
 * @param {InstanceRecord} record
 * @param {unknown[]} args
 * @param {Function} [custom] what a `ModificationConstructor` gave, to run in place of the handler
 */
function runWithNew(record, args, custom) {
  const { pair } = record;
  const { type, base, layer } = pair;
  const owner = pair.record;
  pair.record = record;
  const isDisguised = pair.members.hasUntaughtBase && !custom && disguise(pair);
  let result;
  try {
    result = custom
      ? Reflect.construct(custom, args)
      : Reflect.construct(pair.handler.run, args, pair.target);
  } catch (thrown) {
    retire(pair);
    throw thrown;
  } finally {
    if (isDisguised) Reflect.setPrototypeOf(pair.link, pair.ground.self);
  }
  if (Object.getPrototypeOf(result) === layer && !types.isProxy(result)) {
    if (record.self === undefined) stampIfNew(result, record);
    pair.record = owner;
  } else {
    // The real `this` is hidden in a promise or a wrapper, and can find its record only here.
    retire(pair);
  }

  if (!Object.isExtensible(layer) || Object.getPrototypeOf(layer) !== pair.link)
    type.altersLayers = true;
  if (base.isOnTrial && pair.ground === type.base) base.endTrial();
  return result;
}

/**
 * Some base classes (Node's `Writable`) check the real prototype chain of `this`, and return
 * another object if they are not in it. While they run, the chain reads from the parent as ever
 * but claims to go on to the class.
 * @param {Pair} pair
 */
function disguise({ link, ground, members }) {
  const claimed = members.bases.at(-1) ?? null;
  return Reflect.setPrototypeOf(
    link,
    new Proxy(Object.create(ground.self), { getPrototypeOf: () => claimed }),
  );
}

/**
 * `super()` in a handler that extends another type: that type serves as a plain base class.
 * @param {Type} type
 * @param {unknown[]} args
 * @param {Function} newTarget
 */
function runAsBaseClass(type, args, newTarget) {
  const { handler } = type;
  type.isBaseClass = true;
  if (handler.needsNew) return Reflect.construct(handler.run, args, newTarget);
  return runOn(handler, Object.create(newTarget.prototype), args);
}

module.exports = { runOn, canRunDetached, runDetached, runWithNew, runAsBaseClass };
