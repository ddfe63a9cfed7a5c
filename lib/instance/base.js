'use strict';

const { types } = require('node:util');
const { defineHidden, isError, isObject, isObjectPrototype } = require('../values.js');
const { groundOf } = require('./record.js');

/** @import { Type } from '../registry/type.js' */
/** @import { Pair } from './pair.js' */
/** @import { Ground } from './record.js' */

/**
 * Instances offer `fork`, and a fork may need a new base. That circle is closed here, on first
 * use.
 * @type {typeof import('./offered.js') | undefined}
 */
let offeredModule;
const offered = () => (offeredModule ??= require('./offered.js'));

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
    this.isErrored = isError(end);
    this.isOnTrial = false;
  }

  /**
   * Adds the accessor for a subtype's name.
   * @param {string} name
   */
  offer(name) {
    if (Object.hasOwn(this.self, name)) return;
    const { readSubtype } = offered();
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
    // A frozen base takes no more; see `createHome` for how it still answers.
    Reflect.defineProperty(this.self, key, {
      get() {
        return read(this);
      },
      set(value) {
        if (Reflect.set(end, key, value, this)) return;
        throw new TypeError(`Cannot assign to property '${String(key)}' of a read-only object`);
      },
      configurable: true,
    });
  }

  /** Called after the first instance is made: takes the Proxy out, unless the base was frozen. */
  endTrial() {
    this.isOnTrial = false;
    Reflect.setPrototypeOf(this.self, this.end);
  }
}

/**
 * The base for `new Type()`.
 * @param {Type} type
 */
function homeOf(type) {
  return type.base ?? (type.base = type.parent ? createProxyBase(type.proto) : createHome(type));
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

  const { OFFERED, Mnemonica } = offered();
  defineHidden(base.self, 'constructor', Mnemonica);
  for (const [key, read] of OFFERED) if (!(key in end)) base.addAccessor(key, read);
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
  const { readOffered, Mnemonica } = offered();
  const target = Object.create(end, {
    constructor: { value: Mnemonica, writable: true, configurable: true },
  });
  if (toPrimitive) defineHidden(target, Symbol.toPrimitive, toPrimitive);
  const self = new Proxy(target, {
    get: (_, key, instance) =>
      key in target
        ? Reflect.get(target, key, instance)
        : (readOffered(instance, key) ?? Reflect.get(target, key, instance)),
  });
  return new Base(self, end, true);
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
  return createProxyBase(
    object,
    types.isBoxedPrimitive(object) ? () => object.valueOf() : undefined,
  );
}

module.exports = { Base, homeOf, groundOn };
