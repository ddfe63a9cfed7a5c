'use strict';

const { MNEMONICA, SymbolConstructorName } = require('../support/constants.js');
const { defineHidden, isObjectPrototype } = require('../support/values.js');

/** @import { Type } from '../registry/type.js' */
/** @import { InstanceApi } from './index.js' */
/** @import { Layers } from './layers.js' */

/** The `constructor` of every root parent. */
function Mnemonica() {}
Object.defineProperty(Mnemonica.prototype, SymbolConstructorName, { value: MNEMONICA });
// Bundlers rename functions, and the end of a chain is recognised by this name.
Object.defineProperty(Mnemonica, 'name', { value: MNEMONICA });

/**
 * The parent of a root, through which every instance gets its subtypes and the library's methods.
 * Fields are nearer in the chain, so data of the same name always wins.
 */
class RootParent {
  depth = 0;
  /** @type {Layers | Map<Type, Layers> | undefined} */
  childLayers = undefined;
  /** It is what `new Type()` builds on. */
  isDefault = false;
  /** It stands on an existing object, whose fields count as the instances' data. */
  isForeign = false;
  isErrored = false;
  isOnTrial = false;
  /** Set if it was frozen and so misses a subtype; new instances then get a new one. */
  isOutdated = false;
  #api;

  /**
   * @param {object} self
   * @param {object} end what the chain goes on to: a handler's prototype or an existing object
   * @param {InstanceApi} api
   * @param {boolean} answersAnyName
   */
  constructor(self, end, api, answersAnyName) {
    this.self = self;
    this.end = end;
    this.#api = api;
    this.answersAnyName = answersAnyName;
  }

  /**
   * Adds an accessor that gives the instance's subtype of that name, or else what lies farther up
   * the chain. It also keeps the name out of `for...in`.
   * @param {PropertyKey} name
   */
  addName(name) {
    if (this.answersAnyName || Object.hasOwn(this.self, name)) return;
    const { readSubtype } = this.#api;
    const { end } = this;
    this.addAccessor(
      name,
      (instance) => readSubtype(instance, name) ?? Reflect.get(end, name, instance),
    );
  }

  /**
   * @param {PropertyKey} key
   * @param {(instance: any) => unknown} read
   */
  addAccessor(key, read) {
    const { end } = this;
    const isAdded = Reflect.defineProperty(this.self, key, {
      get() {
        return read(this);
      },
      set(value) {
        if (Reflect.set(end, key, value, this)) return;
        throw new TypeError(`Cannot assign to property '${String(key)}' of a read-only object`);
      },
      configurable: true,
    });
    this.isOutdated ||= !isAdded;
  }

  /** Called after the first instance is made: takes the Proxy out, unless the chain was frozen. */
  endTrial() {
    this.isOnTrial = false;
    this.answersAnyName = !Reflect.setPrototypeOf(this.self, this.end);
  }
}

/**
 * A root parent of plain accessors, because a Proxy in a chain slows every missed read and every
 * new field, and hides keys from `for...in`.
 *
 * A base class may freeze the whole chain as the first instance is made (typeomatica does), and
 * later subtypes could then get no accessor. So until that has been seen not to happen, a Proxy
 * stands behind the root parent, ready to answer for them.
 * @param {object} end
 * @param {InstanceApi} api
 * @param {boolean} isOnTrial
 */
function createPlainParent(end, api, isOnTrial) {
  const self = Object.create(isOnTrial ? createProxyParent(end, api).self : end);
  const rootParent = new RootParent(self, end, api, false);
  rootParent.isOnTrial = isOnTrial;
  defineHidden(self, 'constructor', Mnemonica);
  for (const [key, read] of api.readers)
    if (!hasMember(end, key)) rootParent.addAccessor(key, read);
  return rootParent;
}

/**
 * A root parent that works out each answer when asked. It is quick to make, which suits the one
 * that each `Type.call(object)` needs.
 * @param {object} end
 * @param {InstanceApi} api
 * @param {() => unknown} [toPrimitive]
 */
function createProxyParent(end, api, toPrimitive) {
  const { readers, readSubtype } = api;
  const target = Object.create(end, {
    constructor: { value: Mnemonica, writable: true, configurable: true },
  });
  if (toPrimitive) defineHidden(target, Symbol.toPrimitive, toPrimitive);
  const self = new Proxy(target, {
    has: (_, key) => readers.has(key) || key in target,
    get(_, key, instance) {
      if (hasMember(target, key)) return Reflect.get(target, key, instance);
      return (readers.get(key) ?? readSubtype)(instance, key) ?? Reflect.get(target, key, instance);
    },
  });
  return new RootParent(self, end, api, true);
}

/**
 * Whether `object` has something of its own to say under `key`. What old libraries add to
 * `Object.prototype` does not count.
 * @param {object} object
 * @param {PropertyKey} key
 */
function hasMember(object, key) {
  if (!(key in Object.prototype)) return key in object;
  let holder = object;
  for (; holder !== null && !isObjectPrototype(holder); holder = Object.getPrototypeOf(holder)) {
    if (Object.hasOwn(holder, key)) return true;
  }
  return false;
}

module.exports = { RootParent, createPlainParent, createProxyParent };
