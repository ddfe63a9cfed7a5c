'use strict';

const { types } = require('node:util');
const { isObjectPrototype } = require('../values.js');

/** @import { AnyObject } from '../values.js' */

/** What one prototype object held when it was read. */
class Reading {
  /** @param {object} prototype */
  constructor(prototype) {
    /** @type {AnyObject} */
    this.prototype = prototype;
    this.next = Object.getPrototypeOf(prototype);
    const keys = Reflect.ownKeys(prototype);
    this.keyCount = keys.length;
    this.enumerableCount = Object.keys(prototype).length;
    this.keys = keys.filter((key) => key !== 'constructor');
    this.descriptors = this.keys.map(
      (key) => /** @type {PropertyDescriptor} */ (Object.getOwnPropertyDescriptor(prototype, key)),
    );
  }

  /** Sees any assignment or deletion, and is cheap enough for every construction. */
  looksCurrent() {
    const { prototype, keys, descriptors } = this;
    for (let i = 0; i < keys.length; i++) {
      const { value } = descriptors[i];
      if (value === undefined ? !this.#isUnchanged(i) : !Object.is(prototype[keys[i]], value))
        return false;
    }
    return Object.keys(prototype).length === this.enumerableCount;
  }

  /** Also sees what only `defineProperty` and `setPrototypeOf` can change. */
  isExact() {
    const { prototype } = this;
    if (Object.getPrototypeOf(prototype) !== this.next) return false;
    if (Reflect.ownKeys(prototype).length !== this.keyCount) return false;
    for (let i = 0; i < this.keys.length; i++) if (!this.#isUnchanged(i)) return false;
    return true;
  }

  /** @param {number} index */
  #isUnchanged(index) {
    return isSame(
      Object.getOwnPropertyDescriptor(this.prototype, this.keys[index]),
      this.descriptors[index],
    );
  }
}

/**
 * @param {PropertyDescriptor | undefined} a
 * @param {PropertyDescriptor} b
 */
function isSame(a, b) {
  return (
    a !== undefined &&
    Object.is(a.value, b.value) &&
    a.get === b.get &&
    a.set === b.set &&
    a.enumerable === b.enumerable
  );
}

/**
 * The methods, accessors and defaults that a type gives its instances.
 *
 * A prototype chain has room for one parent, and that is the parent instance. So the members of
 * the handler and of its base classes are copied into the layers of each step.
 */
class Members {
  /**
   * The type's own prototypes, farthest first.
   * @type {Reading[]}
   */
  #own = [];
  /**
   * Its base classes, farthest first.
   * @type {Reading[]}
   */
  #inherited = [];
  /**
   * Members that win over all of those.
   * @type {[PropertyKey, PropertyDescriptor][]}
   */
  overrides = [];

  /**
   * @param {object} first the nearest prototype
   * @param {object} lastOwn the prototype after which the base classes begin
   */
  constructor(first, lastOwn) {
    this.prototype = first;
    let readings = this.#own;
    let prototype = first;
    // What lies behind a Proxy cannot be copied without changing its meaning.
    do {
      readings.unshift(new Reading(prototype));
      if (prototype === lastOwn) readings = this.#inherited;
      prototype = Object.getPrototypeOf(prototype);
    } while (prototype !== null && !types.isProxy(prototype) && !isObjectPrototype(prototype));
  }

  /** @param {boolean} withInherited */
  looksCurrent(withInherited) {
    for (const reading of this.#own) if (!reading.looksCurrent()) return false;
    return !withInherited || this.#inherited.every((reading) => reading.looksCurrent());
  }

  isExact() {
    for (const reading of this.#own) if (!reading.isExact()) return false;
    for (const reading of this.#inherited) if (!reading.isExact()) return false;
    return true;
  }

  /** @param {object} target */
  copyOwnTo(target) {
    copy(this.#own, target);
    for (const [key, descriptor] of this.overrides) Reflect.defineProperty(target, key, descriptor);
  }

  /** @param {object} target */
  copyInheritedTo(target) {
    copy(this.#inherited, target);
  }

  /**
   * The own members that `earlier` lacks or has otherwise.
   * @param {Members} earlier
   */
  addedSince(earlier) {
    if (earlier === this) return [];
    const before = new Map(earlier.#ownEntries());
    return this.#ownEntries().filter(([key, descriptor]) => !isSame(before.get(key), descriptor));
  }

  /** @returns {[PropertyKey, PropertyDescriptor][]} */
  #ownEntries() {
    return this.#own.flatMap(({ keys, descriptors }) =>
      keys.map(
        (key, i) => /** @type {[PropertyKey, PropertyDescriptor]} */ ([key, descriptors[i]]),
      ),
    );
  }
}

/**
 * @param {Reading[]} readings
 * @param {object} target
 */
function copy(readings, target) {
  for (const { keys, descriptors } of readings) {
    for (let i = 0; i < keys.length; i++) {
      const descriptor = descriptors[i];
      // A nearer prototype must be able to replace what a frozen one gave.
      Object.defineProperty(
        target,
        keys[i],
        descriptor.configurable ? descriptor : { ...descriptor, configurable: true },
      );
    }
  }
}

module.exports = { Members };
