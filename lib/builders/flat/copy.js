'use strict';

// Copies a parent's fields as a spread does: no setter runs, and no read-only member blocks one.

const { isProxy } = require('../../support/host.js');
const { defineField } = require('../../support/values.js');

/** @import { AnyObject } from '../../support/values.js' */
/** @import { Layers } from '../../model/layers.js' */

/**
 * A base for constructors whose objects need room for many fields. An object that outgrows its room
 * by a dozen fields becomes a dictionary, several times slower to fill and copy. V8 reserves a slot
 * for each assignment in a constructor and its bases, even ones that never run, and later trims the
 * unused slots. These 30 functions of 8 assignments reserve the maximum, 240.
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
 * The keys that plain assignment cannot copy, because a prototype has an accessor or a read-only
 * value there. The root parent's accessors and `__proto__` do not count: their setters make fields.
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
