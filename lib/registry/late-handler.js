'use strict';

// Lets `lazy('Late', () => Later)` come before `class Later {}`, or be part of an import cycle.

const { isAboutUndeclaredName } = require('../compat/engines.js');
const native = require('../native/runtime.js');
const { sourceOf } = require('../native/functions.js');
const { checkedHandler } = require('./factory.js');

/** @import { Type } from './type.js' */

/** The properties of a type that depend on its handler. */
const AWAITED = /** @type {const} */ (['handler', 'factory', 'proto']);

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
    // A class that is not there yet is a ReferenceError or, where a bundler has made it a `var`
    // or an import is circular, a TypeError.
    if (thrown?.name === 'TypeError') return undefined;
    if (thrown?.name === 'ReferenceError' && !isAboutUndeclaredName(thrown)) return undefined;
    throw thrown;
  }
  if (result === undefined && native.canBeFactory(sourceOf(getter), false)) return undefined;
  return checkedHandler(result);
}

/**
 * For a type whose handler is not available yet: calls the getter again each time the handler is
 * needed, until it succeeds. The accessors go on this one type, so that others stay fast.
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
      // Members that were added to the type in the meantime win over the real handler's.
      Object.setPrototypeOf(held.handler.prototype, ready.handler.prototype);
      Object.assign(held, ready);
    } catch {
      // A construction calls the getter again, and reports this error to its caller.
      return;
    } finally {
      isAsking = false;
    }
    for (const key of AWAITED)
      Object.defineProperty(type, key, { value: held[key], writable: true });
    type.options.asClass = type.handler.isClass;
    type.members = undefined;
    type.builder.adoptHandler();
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
