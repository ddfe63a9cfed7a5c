'use strict';

const { MNEMONICA, SymbolConstructorName } = require('../../support/constants.js');
const { defineField, defineHidden, isObjectPrototype } = require('../../support/values.js');

/** @import { Type } from '../../registry/type.js' */
/** @import { Layers } from '../layers.js' */

/**
 * The methods and accessors that every instance inherits. Some of them start constructions, which
 * this folder may not require, so lib/api passes them in.
 * @typedef {object} InstanceApi
 * @property {Map<PropertyKey, (instance: any) => unknown>} readers of the library's properties
 * @property {(instance: unknown, name: PropertyKey) => unknown} readSubtype
 */

/** The `constructor` of every root parent. */
function Mnemonica() {}
Object.defineProperty(Mnemonica.prototype, SymbolConstructorName, { value: MNEMONICA });
// Bundlers rename functions, and the end of a chain is recognised by this name.
Object.defineProperty(Mnemonica, 'name', { value: MNEMONICA });

/** Replaces the built-in `__proto__` setter, so that a key in user data cannot cut the chain. */
const PROTO_AS_DATA = {
  get() {
    return Object.getPrototypeOf(this);
  },
  /** @param {unknown} value */
  set(value) {
    defineField(this, '__proto__', value);
  },
  configurable: true,
};

/**
 * The parent of a root, through which every instance gets its subtypes and the library's methods.
 * Fields are nearer in the chain, so data of the same name always wins.
 */
class RootParent {
  depth = 0;
  /** @type {Layers | Map<Type, Layers> | undefined} */
  childLayers = undefined;
  /** Whether this is the one that `new Type()` uses. */
  isDefault = false;
  /** Whether it wraps an existing object, whose fields then count as the instances' data. */
  isForeign = false;
  isErrored = false;
  /**
   * The shared root parent that has the accessors: `this`, unless this is a copy for hooks.
   * @type {RootParent}
   */
  common = this;
  /** @type {object | undefined} */
  #self;

  /** @param {object} end what the chain goes on to: a handler's prototype or an existing object */
  constructor(end) {
    this.end = end;
  }

  /** The object that users see. It is made on demand, since a flat step seldom needs it. */
  get self() {
    return (this.#self ??= this.createSelf());
  }

  /** @returns {object} */
  createSelf() {
    return Object.create(this.common.self);
  }

  /** Whether it finds subtypes on demand, and so needs no `addName`. */
  get answersAnyName() {
    return true;
  }

  /** @param {PropertyKey} _name of a subtype, or of a member that is not data */
  addName(_name) {}

  /** Called after a class handler has run with this as its default parent. */
  afterClassRan() {}

  /** Makes a private copy for one construction, because hooks may keep it or write to it. */
  another() {
    const { common } = this;
    const own = new RootParent(common.end);
    own.common = common;
    own.isDefault = common.isDefault;
    own.isForeign = common.isForeign;
    own.isErrored = common.isErrored;
    return own;
  }
}

/**
 * What every root parent starts from.
 * @param {object} end
 */
function createRootObject(end) {
  const object = Object.create(end);
  defineHidden(object, 'constructor', Mnemonica);
  if (!hasMember(end, '__proto__')) Object.defineProperty(object, '__proto__', PROTO_AS_DATA);
  return object;
}

/**
 * The object in the prototype chain of `object` that has `key`. Additions that old libraries make
 * to `Object.prototype` are ignored.
 * @param {object} object
 * @param {PropertyKey} key
 */
function holderOf(object, key) {
  let holder = object;
  for (; holder !== null && !isObjectPrototype(holder); holder = Object.getPrototypeOf(holder)) {
    if (Object.hasOwn(holder, key)) return holder;
  }
  return undefined;
}

/**
 * @param {object} object
 * @param {PropertyKey} key
 */
function hasMember(object, key) {
  return key in Object.prototype ? holderOf(object, key) !== undefined : key in object;
}

module.exports = { RootParent, createRootObject, hasMember, holderOf };
