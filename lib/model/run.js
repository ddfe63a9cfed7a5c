'use strict';

// The ways to run a handler.

const { isObject } = require('../support/values.js');

/** @import { Handler } from '../registry/handler.js' */
/** @import { Type } from '../registry/type.js' */
/** @import { InstanceRecord } from './record.js' */

/**
 * Calls a function as `new` would, on an instance that is already made.
 * @param {Handler} handler
 * @param {object} instance
 * @param {unknown[]} [args]
 */
function runOn(handler, instance, args = []) {
  const result = Reflect.apply(handler.run, instance, args);
  return isObject(result) ? result : instance;
}

/**
 * Runs the handler with `new`, so that it creates its own `this`.
 * @param {InstanceRecord} record
 * @param {Function} [newTarget] gives that object its prototype, which is otherwise the layer
 */
function runWithNew({ layers, args = [] }, newTarget = layers.custom ?? layers.target) {
  const { layer, link } = layers;
  const result = Reflect.construct(layers.custom ?? layers.handler.run, args, newTarget);
  if (!Object.isExtensible(layer) || Object.getPrototypeOf(layer) !== link)
    layers.type.builder.areLayersAltered = true;
  if (layers.isOnDefault) layers.rootParent.afterClassRan();
  return result;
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
  if (handler.mayNoticeNew) return Reflect.construct(handler.run, args, newTarget);
  return runOn(handler, Object.create(newTarget.prototype), args);
}

module.exports = { runOn, runWithNew, runAsBaseClass };
