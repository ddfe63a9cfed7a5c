'use strict';

// How a flat step gets its parent's fields. As in a spread, no setter runs and nothing is in the way.

const { isProxy } = require('../../support/host.js');
const { defineField } = require('../../support/values.js');

/** @import { AnyObject } from '../../support/values.js' */
/** @import { Layers } from '../layers.js' */

/**
 * An object that outgrows its room by a dozen copied fields becomes a dictionary, which is several
 * times slower to fill and to copy. V8 makes room for each assignment that it sees in a constructor
 * or in one that it inherits from, run or not, and after a few objects keeps only what they used.
 * So this line of 30 functions makes room for the 240 fields that an object can hold at most.
 */
let roomy = Function.prototype;
for (let i = 0; i < 30; i++) {
  roomy = Object.setPrototypeOf(
    /** @this {AnyObject} */ function () {
      this.a = this.b = this.c = this.d = this.e = this.f = this.g = this.h = 0;
    },
    roomy,
  );
}

/**
 * A constructor of empty objects that have room for a whole record.
 * @param {object} prototype
 * @returns {new () => object}
 */
function allocatorFor(prototype) {
  const Allocator = Object.setPrototypeOf(function () {}, roomy);
  Allocator.prototype = prototype;
  return Allocator;
}

/**
 * @param {object} instance
 * @param {AnyObject} source
 * @param {PropertyKey[]} [except]
 */
function defineFields(instance, source, except = []) {
  const fields = { ...source };
  for (const key of Reflect.ownKeys(fields))
    if (!except.includes(key)) defineField(instance, key, fields[key]);
}

/**
 * The keys under which the prototypes have an accessor or a read-only value. The accessors of the
 * root parent, and the `__proto__` that it replaces, make a field when they are assigned to.
 * @param {Layers} layers
 */
function guardedKeysOf({ layer, rootParent }) {
  const keys = [];
  for (let holder = layer; holder !== null; holder = Object.getPrototypeOf(holder)) {
    if (holder === rootParent.self && rootParent.isForeign) break;
    if (holder === rootParent.self || isProxy(holder)) continue;
    for (const key of Reflect.ownKeys(holder)) {
      const isGuarded = !Object.getOwnPropertyDescriptor(holder, key)?.writable;
      if (isGuarded && key !== '__proto__') keys.push(key);
    }
  }
  return keys;
}

module.exports = { allocatorFor, defineFields, guardedKeysOf };
