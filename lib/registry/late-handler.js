'use strict';

// `lazy('Late', () => Later)` may stand above `class Later {}`, or in a circle of imports.

const native = require('../native/runtime.js');
const { sourceOf } = require('../support/functions.js');
const { checkedHandler } = require('./factory.js');

/** @import { Type } from './type.js' */

/** What depends on the handler. */
const AWAITED = /** @type {const} */ (['handler', 'factory', 'proto']);
/** How engines word the use of a binding that has no value yet. Bundlers turn `class` into `var`. */
const TOO_EARLY = /initiali[sz]|\bundefined\b/;

/**
 * The getter's handler, or `undefined` if it is too early for one.
 * @param {Function} getter
 * @returns {Function | undefined}
 */
function handlerIfReady(getter) {
  let result;
  try {
    result = getter();
  } catch (/** @type {any} */ thrown) {
    const isOfEngine = thrown?.name === 'ReferenceError' || thrown?.name === 'TypeError';
    if (isOfEngine && TOO_EARLY.test(thrown.message)) return undefined;
    throw thrown;
  }
  if (result === undefined && native.canBeFactory(sourceOf(getter), false)) return undefined;
  return checkedHandler(result);
}

/**
 * Has a type that was defined with an empty handler ask the getter again whenever its handler is
 * needed, until there is one. The accessors are on this type alone, so that no other pays for them.
 * @param {Type} type
 * @param {Function} getter
 * @param {(run: Function) => Pick<Type, 'handler' | 'factory'>} prepare
 */
function awaitHandler(type, getter, prepare) {
  const held = { handler: type.handler, factory: type.factory, proto: type.proto };
  let isAsking = false;

  function ask() {
    isAsking = true;
    try {
      const ready = prepare(checkedHandler(getter()));
      // What was added to the type's prototype in the meantime stays in front.
      Object.setPrototypeOf(held.handler.prototype, ready.handler.prototype);
      Object.assign(held, ready);
    } catch {
      // A construction runs the getter too, and throws this to its caller.
      return;
    } finally {
      isAsking = false;
    }
    for (const key of AWAITED)
      Object.defineProperty(type, key, { value: held[key], writable: true });
    type.options.asClass = type.handler.isClass;
    type.members = undefined;
    type.onLateHandler?.();
  }

  for (const key of AWAITED) {
    Object.defineProperty(type, key, {
      get() {
        if (!isAsking) ask();
        return held[key];
      },
      set(value) {
        held[key] = value;
      },
    });
  }
}

module.exports = { awaitHandler, handlerIfReady };
