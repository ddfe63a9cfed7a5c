'use strict';

// Keeps `instance instanceof Handler` true, for the handler and for its base classes, although
// the layers hold copies of their members and not their prototypes.

const { isObject } = require('../values.js');

/** @import { Members } from './members.js' */

/**
 * Under this key every instance offers a function that says whether it stands for a class. A
 * base class may be shared by several loads of this package, so the key is the same for all.
 */
const STANDS_FOR = Symbol.for('mnemonica.standsFor');

const ordinaryHasInstance = Function.prototype[Symbol.hasInstance];

/**
 * @this {Function}
 * @param {unknown} value
 */
function hasInstance(value) {
  if (!isObject(value)) return false;
  if (isObject(this.prototype) && ordinaryHasInstance.call(this, value)) return true;
  // Asked first, because a stranger's Proxy may throw, or answer anything, when it is read.
  const standsFor = STANDS_FOR in value && value[STANDS_FOR];
  return typeof standsFor === 'function' && standsFor(value, this) === true;
}
Object.defineProperty(hasInstance, STANDS_FOR, { value: true });

const HAS_INSTANCE = { value: hasInstance, configurable: true };

/**
 * A function with its own idea of `instanceof` is left alone.
 * @param {Function} constructor
 * @returns {boolean} whether it now recognises our instances
 */
function teach(constructor) {
  const current = constructor[Symbol.hasInstance];
  if (current === hasInstance || (isObject(current) && STANDS_FOR in current)) return true;
  // The constructor may be of another realm, whose ordinary method is not the same as ours.
  const isOrdinary = current === ordinaryHasInstance || isBuiltIn(current);
  return isOrdinary && Reflect.defineProperty(constructor, Symbol.hasInstance, HAS_INSTANCE);
}

/**
 * The language's own classes are not ours to change, and never ask what `this` is an instance of.
 * @param {Members} members
 */
function teachBaseClasses(members) {
  if (members.areClassesTaught) return;
  members.areClassesTaught = true;
  for (const prototype of members.bases) {
    const constructor = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
    if (typeof constructor !== 'function' || isBuiltIn(constructor)) continue;
    if (!teach(constructor)) members.hasUntaughtBase = true;
  }
}

/** @param {unknown} value */
function isBuiltIn(value) {
  return (
    typeof value === 'function' &&
    /\{\s*\[native code\]\s*\}\s*$/.test(Function.prototype.toString.call(value))
  );
}

module.exports = { STANDS_FOR, hasInstance, isBuiltIn, teach, teachBaseClasses };
