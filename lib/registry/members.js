'use strict';

const { isCompiledClass } = require('../support/functions.js');
const { USES_WHEN_HOT, generate } = require('../support/generate.js');
const { isProxy } = require('../support/host.js');
const { isObjectPrototype } = require('../support/values.js');

/** @import { AnyObject } from '../support/values.js' */
/** @typedef {{ key: PropertyKey, descriptor: PropertyDescriptor }} Member */

/** What one prototype object held when it was read. */
class Reading {
  /** @type {Member[]} */
  all = [];
  /** @type {Member[]} */
  enumerable = [];
  #isTuned = false;

  /** @param {object} prototype */
  constructor(prototype) {
    /** @type {AnyObject} */
    this.prototype = prototype;
    this.next = Object.getPrototypeOf(prototype);
    const keys = Reflect.ownKeys(prototype);
    this.keyCount = keys.length;
    this.listedCount = countListed(prototype);
    for (const key of keys) {
      if (key === 'constructor') continue;
      const descriptor = /** @type {PropertyDescriptor} */ (
        Object.getOwnPropertyDescriptor(prototype, key)
      );
      // A nearer prototype must be able to replace what a frozen one gave.
      descriptor.configurable = true;
      this.all.push({ key, descriptor });
      if (descriptor.enumerable) this.enumerable.push({ key, descriptor });
    }
  }

  /**
   * Sees any assignment or deletion, and is cheap enough for every construction.
   * @param {boolean} isListedOnly
   */
  looksCurrent(isListedOnly) {
    if (!this.#isTuned) this.#tune();
    const members = isListedOnly ? this.enumerable : this.all;
    for (const member of members) {
      const { value } = member.descriptor;
      if (
        value === undefined
          ? !this.#stillHas(member)
          : !Object.is(this.prototype[member.key], value)
      )
        return false;
    }
    return countListed(this.prototype) === this.listedCount;
  }

  /** V8 keeps a prototype as a dictionary, which is slow to list, until it is enumerated as one. */
  #tune() {
    this.#isTuned = true;
    for (const _ in Object.create(this.prototype)) break;
  }

  /**
   * The same check as generated code, whose inline caches know this one prototype.
   * @param {boolean} isListedOnly
   * @returns {() => boolean}
   */
  compileCheck(isListedOnly) {
    const { prototype, listedCount } = this;
    const members = isListedOnly ? this.enumerable : this.all;
    const tests = members.map(({ descriptor }, i) =>
      descriptor.value === undefined
        ? `c${2 * i + 1}()`
        : `is(prototype[c${2 * i}], c${2 * i + 1})`,
    );
    const constants = members.flatMap((member) => {
      const { value } = member.descriptor;
      return [member.key, value === undefined ? () => this.#stillHas(member) : value];
    });
    const source = `() => ${[...tests, `keys(prototype).length === ${listedCount}`].join(' && ')}`;
    const scope = { prototype, is: Object.is, keys: Object.keys };
    return generate(source, constants, scope) ?? (() => this.looksCurrent(isListedOnly));
  }

  /** Also sees what only `defineProperty` and `setPrototypeOf` can change. */
  isExact() {
    const { prototype } = this;
    if (Object.getPrototypeOf(prototype) !== this.next) return false;
    return (
      Reflect.ownKeys(prototype).length === this.keyCount &&
      this.all.every((member) => this.#stillHas(member))
    );
  }

  /** @param {Member} member */
  #stillHas({ key, descriptor }) {
    return isSame(Object.getOwnPropertyDescriptor(this.prototype, key), descriptor);
  }
}

/** @param {object} prototype */
function countListed(prototype) {
  return Object.keys(prototype).length;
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
   * @type {Member[]}
   */
  overrides = [];
  /**
   * The class, written as `extends Type`, whose members these are.
   * @type {Function | undefined}
   */
  subclass;
  /** Set once the classes know that a copy of their members counts for `instanceof`. */
  areClassesPatched = false;
  /** Set if a base class cannot be told that. */
  hasUnpatchedBase = false;
  #all;
  #uses = 0;
  /** @type {((() => boolean) | undefined)[]} */
  #checks = [undefined, undefined];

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
    } while (prototype !== null && !isProxy(prototype) && !isObjectPrototype(prototype));
    this.#all = [...this.#own, ...this.#inherited];
    /** One of the prototypes is that of a class which was compiled to a function. */
    this.hasCompiledClass = this.#all.some((reading) =>
      isCompiledClass(Object.getOwnPropertyDescriptor(reading.prototype, 'constructor')?.value),
    );
  }

  /** The prototypes of the base classes, farthest first. */
  get bases() {
    return this.#inherited.map(({ prototype }) => prototype);
  }

  /** The enumerable keys of the base classes. */
  get inheritedKeys() {
    return this.#inherited.flatMap(({ enumerable }) => enumerable.map(({ key }) => key));
  }

  /** @param {boolean} endsInThem the chain ends in the real prototypes */
  looksCurrent(endsInThem) {
    const check = this.#checks[Number(endsInThem)];
    if (check !== undefined) return check();
    const readings = endsInThem ? this.#own : this.#all;
    if (++this.#uses >= USES_WHEN_HOT) {
      const checks = readings.map((reading) => reading.compileCheck(endsInThem));
      this.#checks[Number(endsInThem)] =
        checks.length === 1 ? checks[0] : () => checks.every((each) => each());
    }
    return readings.every((reading) => reading.looksCurrent(endsInThem));
  }

  isExact() {
    for (const reading of this.#all) if (!reading.isExact()) return false;
    return true;
  }

  /**
   * @param {object} target
   * @param {boolean} [endsInThem]
   */
  copyOwnTo(target, endsInThem) {
    for (const reading of this.#own)
      copyMembers(endsInThem ? reading.enumerable : reading.all, target);
    copyMembers(this.overrides, target);
  }

  /**
   * What a base class gives is behaviour, so it is never listed among an instance's fields.
   * @param {object} target
   */
  copyInheritedTo(target) {
    for (const { all } of this.#inherited) {
      for (const { key, descriptor } of all) {
        Object.defineProperty(
          target,
          key,
          descriptor.enumerable ? { ...descriptor, enumerable: false } : descriptor,
        );
      }
    }
  }

  /**
   * The own members that `earlier` lacks or has otherwise.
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

module.exports = { Members, copyMembers };
