'use strict';

// The ways to run a handler.

const { stampIfNew } = require('../model/record.js');
const { mayBeProxy } = require('../support/host.js');
const { isObject } = require('../support/values.js');
const { Scaffold } = require('./scaffold.js');

/** @import { InstanceRecord } from '../model/record.js' */
/** @import { Handler } from '../registry/handler.js' */
/** @import { Type } from '../registry/type.js' */
/** @import { LayerSource } from './layer-source.js' */
/** @import { Layers } from './layers.js' */
/** @import { Furnisher } from './scaffold.js' */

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
 * A class makes its own `this`, so the layers are lent to this one record until the instance is
 * known. A construction that meets lent layers makes others.
 * @param {InstanceRecord} record
 * @param {LayerSource} source
 */
function runWithNew(record, source) {
  const { layers } = record;
  const owner = layers.record;
  layers.record = record;
  let result;
  try {
    result = constructWith(layers.custom ?? layers.target, record, source);
  } catch (thrown) {
    source.retire(layers);
    throw thrown;
  }
  if (Object.getPrototypeOf(result) === layers.layer && !mayBeProxy(result)) {
    if (record.self === undefined) stampIfNew(result, record);
    layers.record = owner;
  } else {
    // The real `this` is hidden in a promise or a wrapper, and can find its record only here.
    source.retire(layers);
  }
  return result;
}

/**
 * Runs a class, and gets hold of its `this` as early as can be.
 * @param {InstanceRecord} record
 * @param {LayerSource} source
 * @param {Furnisher} [furnisher]
 */
function runOnScaffold(record, source, furnisher) {
  const { layers } = record;
  const scaffold = (layers.freeScaffold ?? new Scaffold(layers, furnisher)).lendTo(record);
  const result = constructWith(scaffold.target, record, source);
  scaffold.take(result);
  return result;
}

/**
 * @param {Function} newTarget
 * @param {InstanceRecord} record
 * @param {LayerSource} source
 */
function constructWith(newTarget, { layers, args = [] }, source) {
  const { custom, layer, link } = layers;
  const isClaiming = layers.members.hasUnpatchedBase && !custom && claimBaseClass(layers);
  let result;
  try {
    result = Reflect.construct(custom ?? layers.handler.run, args, newTarget);
  } finally {
    if (isClaiming) Reflect.setPrototypeOf(link, layers.parent.self);
  }
  if (!Object.isExtensible(layer) || Object.getPrototypeOf(layer) !== link)
    source.areLayersAltered = true;
  if (layers.isOnDefault) layers.rootParent.afterClassRan();
  return result;
}

/**
 * Some base classes (Node's `Writable`) check the real prototype chain of `this`, and return
 * another object if they are not in it. While they run, the chain reads from the parent as ever
 * but claims to go on to the class.
 * @param {Layers} layers
 */
function claimBaseClass({ link, parent, members }) {
  const claimed = members.bases.at(-1) ?? null;
  return Reflect.setPrototypeOf(
    link,
    new Proxy(Object.create(parent.self), { getPrototypeOf: () => claimed }),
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

module.exports = { runOn, runOnScaffold, runWithNew, runAsBaseClass };
