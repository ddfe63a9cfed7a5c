'use strict';

// The ways to run a handler.

const { types } = require('node:util');
const { isObject } = require('../values.js');
const { stampIfNew } = require('./record.js');
const { retire } = require('./sharing.js');

/** @import { Handler } from '../registry/handler.js' */
/** @import { Type } from '../registry/type.js' */
/** @import { Pair } from './pair.js' */
/** @import { InstanceRecord } from './record.js' */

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

module.exports = { runOn, runWithNew, runAsBaseClass };
