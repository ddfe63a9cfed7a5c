'use strict';

const { types } = require('node:util');
const { MNEMONICA, SymbolConstructorName } = require('../constants.js');
const { defineHidden, isError, isObject, isObjectPrototype } = require('../values.js');
const { groundOf } = require('./record.js');

/** @import { Type } from '../registry/type.js' */
/** @import { Pair } from './pair.js' */
/** @import { Ground } from './record.js' */

/**
 * @typedef {object} Offerings
 * @property {Map<PropertyKey, (instance: any) => unknown>} readers of what every instance has
 * @property {(instance: unknown, name: PropertyKey) => unknown} readSubtype
 */

/**
 * Instances offer `fork`, and a fork may need a new base. To open that circle, what bases offer
 * is handed in as the package loads.
 * @type {Offerings}
 */
let offerings;

/** @param {Offerings} given */
function setOfferings(given) {
  offerings = given;
}

/** The `constructor` of every base. */
function Mnemonica() {}
Object.defineProperty(Mnemonica.prototype, SymbolConstructorName, { value: MNEMONICA });
// Bundlers rename functions, and the end of a chain is recognised by this name.
Object.defineProperty(Mnemonica, 'name', { value: MNEMONICA });

/**
 * The object at the root of a chain, through which every instance gets its subtypes and the
 * library's methods. Fields are nearer in the chain, so data of the same name always wins.
 */
class Base {
  /** @type {Pair | Map<Type, Pair> | undefined} */
  pairs = undefined;

  /**
   * @param {object} self
   * @param {object} end what the chain goes on to: a handler's prototype or an existing object
   * @param {boolean} offersAnyName
   */
  constructor(self, end, offersAnyName) {
    this.self = self;
    this.end = end;
    this.offersAnyName = offersAnyName;
    /** It stands on an existing object, whose fields count as the instances' data. */
    this.isForeign = false;
    this.isErrored = false;
    this.isOnTrial = false;
    /** Set if it was frozen and so misses a subtype; new instances then get a new base. */
    this.isOutdated = false;
  }

  /**
   * Adds an accessor that gives the instance's subtype of that name, or else what lies beyond the
   * base. It also keeps the name out of `for...in`.
   * @param {PropertyKey} name
   */
  offer(name) {
    if (this.offersAnyName || Object.hasOwn(this.self, name)) return;
    const { readSubtype } = offerings;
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

  /** Called after the first instance is made: takes the Proxy out, unless the base was frozen. */
  endTrial() {
    this.isOnTrial = false;
    this.offersAnyName = !Reflect.setPrototypeOf(this.self, this.end);
  }
}

/**
 * The base for `new Type()`.
 * @param {Type} type
 */
function homeOf(type) {
  if (type.base !== undefined && !type.base.isOutdated) return type.base;
  return (type.base = type.parent ? createProxyBase(type.proto) : createHome(type));
}

/**
 * A base of plain accessors, because a Proxy in a chain slows every missed read and every new
 * field, and hides keys from `for...in`.
 *
 * A base class may freeze the whole chain as the first instance is made (typeomatica does), and
 * later subtypes could then get no accessor. So until that has been seen not to happen, a Proxy
 * stands behind the base, ready to answer for them.
 * @param {Type} type
 */
function createHome(type) {
  const end = type.proto;
  const above = Object.getPrototypeOf(type.handler.prototype);
  const hasBaseClass = type.handler.needsNew && above !== null && !isObjectPrototype(above);
  const base = new Base(Object.create(hasBaseClass ? createProxyBase(end).self : end), end, false);
  base.isOnTrial = hasBaseClass;

  defineHidden(base.self, 'constructor', Mnemonica);
  for (const [key, read] of offerings.readers)
    if (!hasMember(end, key)) base.addAccessor(key, read);
  // What a base class gives is behaviour, so it is never listed among an instance's fields.
  for (const key of type.currentMembers().inheritedKeys) base.offer(key);
  type.family.settleOn(base);
  return base;
}

/**
 * A base that works out each answer when asked. It is quick to make, which suits the one that
 * each `Type.call(object)` needs.
 * @param {object} end
 * @param {() => unknown} [toPrimitive]
 */
function createProxyBase(end, toPrimitive) {
  const { readers, readSubtype } = offerings;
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
  return new Base(self, end, true);
}

/**
 * Whether `object` has something of its own to say under `key`. What old libraries add to
 * `Object.prototype` does not count.
 * @param {object} object
 * @param {PropertyKey} key
 */
function hasMember(object, key) {
  if (!(key in Object.prototype)) return key in object;
  for (
    let link = object;
    link !== null && !isObjectPrototype(link);
    link = Object.getPrototypeOf(link)
  ) {
    if (Object.hasOwn(link, key)) return true;
  }
  return false;
}

/**
 * The ground for `type` on any value: an instance, an existing object or a primitive.
 * @param {unknown} value
 * @param {Type} type
 * @returns {Ground}
 */
function groundOn(value, type) {
  if (value === null) return createProxyBase(type.proto, () => null);
  const record = groundOf(value);
  if (record !== undefined) return record;
  const object = isObject(value) ? value : Object(value);
  const base = createProxyBase(
    object,
    types.isBoxedPrimitive(object) ? () => object.valueOf() : undefined,
  );
  base.isForeign = true;
  base.isErrored = isError(object);
  return base;
}

module.exports = { Base, homeOf, groundOn, setOfferings };
