'use strict';

const { guardOf, installsGuard } = require('../compat/typeomatica.js');
const { isCompiledClass } = require('../native/functions.js');
const { isProxy } = require('../support/host.js');
const { isObjectPrototype } = require('../support/values.js');

/** @import { Type } from '../registry/type.js' */
/** @import { AnyObject } from '../support/values.js' */
/** @typedef {{ key: PropertyKey, descriptor: PropertyDescriptor }} Member */

/** A copy of one prototype's properties, kept to detect later changes. */
class Reading {
  /** @type {Member[]} */
  all = [];

  /** @param {object} prototype */
  constructor(prototype) {
    /** @type {AnyObject} */
    this.prototype = prototype;
    this.next = Object.getPrototypeOf(prototype);
    const keys = Reflect.ownKeys(prototype);
    this.keyCount = keys.length;
    this.isClosed = !Object.isExtensible(prototype);
    this.listedCount = Object.keys(prototype).length;
    for (const key of keys) {
      if (key === 'constructor') continue;
      const descriptor = /** @type {PropertyDescriptor} */ (
        Object.getOwnPropertyDescriptor(prototype, key)
      );
      // A nearer prototype must be able to override a member that was copied from a frozen one.
      descriptor.configurable = true;
      this.all.push({ key, descriptor });
    }
    this.enumerable = this.all.filter(({ descriptor }) => descriptor.enumerable);
  }

  /**
   * Whether a member has been assigned or deleted since.
   * @param {boolean} isListedOnly only the enumerable members matter
   */
  wasAssignedTo(isListedOnly) {
    const { prototype } = this;
    const members = isListedOnly ? this.enumerable : this.all;
    for (let i = 0; i < members.length; i++) if (!this.#stillHas(members[i])) return true;
    return Object.keys(prototype).length !== this.listedCount;
  }

  /** Like `wasAssignedTo`, but it also sees changes by `defineProperty` and `setPrototypeOf`. */
  hasChanged() {
    const { prototype, all } = this;
    for (let i = 0; i < all.length; i++) if (!this.#stillHas(all[i])) return true;
    if (this.isClosed) return false;
    return (
      Reflect.ownKeys(prototype).length !== this.keyCount ||
      Object.getPrototypeOf(prototype) !== this.next
    );
  }

  /** @param {Member} member */
  #stillHas({ key, descriptor }) {
    return isSame(Object.getOwnPropertyDescriptor(this.prototype, key), descriptor);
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
 * the handler and of its base classes are copied into the layers of each step. A root's chain
 * ends in the real prototypes, and it needs copies only of the enumerable members, which count as
 * its data.
 */
class Members {
  /** The type's own prototypes, farthest first. */
  #own = /** @type {Reading[]} */ ([]);
  /** Its base classes, farthest first. */
  #inherited = /** @type {Reading[]} */ ([]);
  /**
   * Members that win over all of those.
   * @type {Member[]}
   */
  overrides = [];
  /**
   * The class, written as `extends Type`, whose members these are.
   * @type {Function | undefined}
   */
  subclass;
  /** Set once the base classes have our `Symbol.hasInstance`. */
  areClassesPatched = false;
  /** Set if a base class has its own `Symbol.hasInstance`, or does not accept ours. */
  hasUnpatchedBase = false;
  #all;

  /**
   * @param {object} first the nearest prototype
   * @param {object} lastOwn the prototype after which the base classes begin
   */
  constructor(first, lastOwn) {
    this.prototype = first;
    let readings = this.#own;
    let prototype = first;
    // Stop at a Proxy: copying what it returns would bypass its traps.
    do {
      readings.unshift(new Reading(prototype));
      if (prototype === lastOwn) readings = this.#inherited;
      prototype = Object.getPrototypeOf(prototype);
    } while (prototype !== null && !isProxy(prototype) && !isObjectPrototype(prototype));
    this.#all = [...this.#own, ...this.#inherited];
    /** One of the prototypes is that of a class which was compiled to a function. */
    this.hasCompiledClass = this.#all.some((reading) =>
      isCompiledClass(Object.getOwnPropertyDescriptor(reading.prototype, 'constructor')?.value),
    );
    /** typeomatica checks the fields of the class. */
    this.isGuarded =
      (isProxy(prototype) && guardOf(prototype) !== undefined) || this.bases.some(installsGuard);
  }

  /** The prototypes of the base classes, farthest first. */
  get bases() {
    return this.#inherited.map(({ prototype }) => prototype);
  }

  /** The enumerable keys of the base classes. */
  get inheritedKeys() {
    return this.#inherited.flatMap(({ enumerable }) => enumerable.map(({ key }) => key));
  }

  /**
   * Whether the prototypes are unchanged since they were copied. JavaScript cannot notify us of a
   * change, so each construction has to check.
   */
  get isCurrent() {
    return !this.#all.some((reading) => reading.hasChanged());
  }

  /**
   * A much faster check, which misses a non-enumerable member that was added.
   * @param {boolean} endsInThem the chain ends in the real prototypes, so it inherits the
   *   non-enumerable members and only the enumerable ones need checking
   */
  isUnassigned(endsInThem) {
    const readings = endsInThem ? this.#own : this.#all;
    return !readings.some((reading) => reading.wasAssignedTo(endsInThem));
  }

  /** The fastest check, for the usual function: it had no members, and none has been assigned. */
  get isStillEmpty() {
    for (const _ in this.prototype) return false;
    return this.#all.length === 1 && this.#all[0].all.length === 0;
  }

  /** @param {object} target */
  copyOwnTo(target, endsInThem = false) {
    for (const reading of this.#own)
      copyMembers(endsInThem ? reading.enumerable : reading.all, target);
    copyMembers(this.overrides, target);
  }

  /**
   * Copies the members of base classes as non-enumerable, so that they never count as fields.
   * @param {object} target
   */
  copyInheritedTo(target) {
    for (const { all } of this.#inherited) {
      for (const { key, descriptor } of all)
        Object.defineProperty(target, key, { ...descriptor, enumerable: false });
    }
  }

  /**
   * The own members that are new or changed since `earlier`.
   * @param {Members} earlier
   */
  addedSince(earlier) {
    /** @param {Members} members */
    const own = (members) => members.#own.flatMap(({ all }) => all);
    const before = new Map(own(earlier).map(({ key, descriptor }) => [key, descriptor]));
    return own(this).filter(({ key, descriptor }) => !isSame(before.get(key), descriptor));
  }
}

/**
 * @param {Member[]} members
 * @param {object} target
 */
function copyMembers(members, target) {
  for (const { key, descriptor } of members) Object.defineProperty(target, key, descriptor);
}

/**
 * The members that new layers of a type are to have.
 * @param {Type} type
 */
function membersOf(type) {
  if (type.members?.isCurrent) return type.members;
  // V8 stores a prototype as a dictionary, slow to check, until a `for...in` passes through it.
  for (const _ in Object.create(type.proto)) break;
  return (type.members = new Members(type.proto, type.handler.prototype));
}

module.exports = { Members, copyMembers, membersOf };
