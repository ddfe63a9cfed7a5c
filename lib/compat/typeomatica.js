'use strict';

// typeomatica checks a class's fields with a Proxy, its guard, at the far end of the class's
// prototypes. A subtype's chain goes on to its parent instead, and so would never reach the guard.

const { sourceOf } = require('../native/functions.js');
const { isProxy } = require('../support/host.js');
const { isObjectPrototype } = require('../support/values.js');

/**
 * Whether `key` is the symbol that marks a guard. The package does not register it globally.
 * @param {PropertyKey} key
 */
function isGuardMark(key) {
  return typeof key === 'symbol' && key.description === 'TypeØmaticaProxyReference';
}

/**
 * The guard of a class, if it has one yet.
 * @param {object} prototype
 */
function guardOf(prototype) {
  let holder = prototype;
  while (holder !== null && !isProxy(holder)) holder = Object.getPrototypeOf(holder);
  return holder !== null && Reflect.ownKeys(holder).some(isGuardMark) ? holder : undefined;
}

/**
 * Whether this is the prototype of one of typeomatica's base classes. They install the guard only
 * when they first run, so until then we can recognise them only by their source.
 * @param {object} prototype
 */
function installsGuard(prototype) {
  const base = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  return typeof base === 'function' && sourceOf(base).includes('SymbolTypeomaticaProxyReference');
}

/**
 * Whether an earlier step has a getter or a setter for `key`.
 * @param {object} base
 * @param {PropertyKey} key
 * @param {object} end the root parent, whose accessors only stand in for missing fields
 */
function hasAccessor(base, key, end) {
  let holder = base;
  for (
    ;
    holder !== end && holder && !isObjectPrototype(holder);
    holder = Object.getPrototypeOf(holder)
  ) {
    const found = Object.getOwnPropertyDescriptor(holder, key);
    if (found) return !('value' in found);
  }
  return false;
}

/**
 * Makes a Proxy to put between a step's link and `base`. It sends assignments of new fields to the
 * class's guard, and also reads of names that the chain does not have.
 * @param {object} base
 * @param {object} prototype of the class
 * @param {object} rootParent
 * @returns {object}
 */
function throughGuard(base, prototype, rootParent) {
  /** @type {object | undefined} */
  let found;
  const guard = () => (found ??= guardOf(prototype));
  return new Proxy(Object.create(base), {
    get(_, key, instance) {
      const value = Reflect.get(base, key, instance);
      if (value !== undefined || key in base) return value;
      return Reflect.get(guard() ?? {}, key, instance);
    },
    set(_, key, value, instance) {
      const holder = hasAccessor(base, key, rootParent) ? base : (guard() ?? base);
      return Reflect.set(holder, key, value, instance);
    },
  });
}

module.exports = { guardOf, installsGuard, isGuardMark, throughGuard };
