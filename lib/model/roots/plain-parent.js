'use strict';

const { ownRecordOf } = require('../record.js');
const { isObjectPrototype } = require('../../support/values.js');
const { ProxyParent } = require('./proxy-parent.js');
const { RootParent, createRootObject, hasMember } = require('./root-parent.js');

/** @import { InstanceApi } from './root-parent.js' */

/** Enough accesses for a module's setup to finish, and too few to slow a program down. */
const ACCESSES_ON_TRIAL = 1000;

/**
 * The root parent for `new Type()`. It uses plain accessors, because a Proxy in a prototype chain
 * slows every missed read and every new field, and hides keys from `for...in`.
 *
 * For its first accesses, the "trial", it does have a Proxy behind it, because of two things that
 * programs do to a type's first instance:
 *
 * - A base class may freeze the whole chain, as typeomatica does. No accessor can be added after
 *   that, so the Proxy stays and finds the later subtypes.
 * - The instance may become the prototype of its own handler's prototype. JavaScript allows such a
 *   cycle only through a Proxy.
 */
class PlainParent extends RootParent {
  isDefault = true;
  /** Set if it is frozen and lacks a newer subtype. New instances then get a new root parent. */
  isOutdated = false;
  #accessesLeft = ACCESSES_ON_TRIAL;
  #keepsProxy = false;
  #api;
  #hasBaseClass;

  /**
   * @param {object} end
   * @param {InstanceApi} api
   * @param {boolean} hasBaseClass
   */
  constructor(end, api, hasBaseClass) {
    super(end);
    this.#api = api;
    this.#hasBaseClass = hasBaseClass;
    for (const [key, read] of api.readers) if (!hasMember(end, key)) this.#addAccessor(key, read);
    Object.setPrototypeOf(this.self, this.#trialProxy());
  }

  createSelf() {
    return createRootObject(this.end);
  }

  get answersAnyName() {
    return this.#keepsProxy;
  }

  /**
   * Adds an accessor that gives the instance's subtype of that name, or else what lies farther up
   * the chain. It also keeps the name out of `for...in`.
   * @param {PropertyKey} name
   */
  addName(name) {
    const { self } = this;
    if (this.#keepsProxy || Object.hasOwn(self, name)) return;
    const { readSubtype } = this.#api;
    this.#addAccessor(
      name,
      (instance) =>
        readSubtype(instance, name) ?? Reflect.get(Object.getPrototypeOf(self), name, instance),
    );
  }

  /**
   * @param {PropertyKey} key
   * @param {(instance: any) => unknown} read
   */
  #addAccessor(key, read) {
    const { self } = this;
    const isAdded = Reflect.defineProperty(self, key, {
      get() {
        return read(this);
      },
      set(value) {
        if (Reflect.set(Object.getPrototypeOf(self), key, value, this)) return;
        throw new TypeError(`Cannot assign to property '${String(key)}' of a read-only object`);
      },
      configurable: true,
    });
    this.isOutdated ||= !isAdded;
  }

  afterClassRan() {
    if (this.#hasBaseClass) this.#endTrial();
  }

  #trialProxy() {
    const { self: answerer } = new ProxyParent(this.end, this.#api);
    const next = () => {
      if (this.#accessesLeft > 0) this.#countAccess();
      return this.#accessesLeft > 0 || this.#keepsProxy ? answerer : this.end;
    };
    return new Proxy(Object.create(this.end), {
      get: (_, key, instance) => Reflect.get(next(), key, instance),
      set: (_, key, value, instance) => Reflect.set(next(), key, value, instance),
      has: (_, key) => Reflect.has(next(), key),
      getPrototypeOf: (target) => {
        next();
        return Object.isExtensible(target) ? this.end : Object.getPrototypeOf(target);
      },
    });
  }

  #countAccess() {
    const members = membersBeforeCycle(this.end, this);
    if (members) this.end = members;
    if (members || (!this.#hasBaseClass && --this.#accessesLeft === 0)) this.#endTrial();
  }

  /** Takes the Proxy out, unless the chain was frozen. */
  #endTrial() {
    this.#accessesLeft = 0;
    this.#hasBaseClass = false;
    this.#keepsProxy = !Reflect.setPrototypeOf(this.self, this.end);
  }
}

/**
 * If `end` now inherits from an instance on `rootParent`, copies its members up to that cycle.
 * @param {object} end
 * @param {RootParent} rootParent
 */
function membersBeforeCycle(end, rootParent) {
  const holders = [];
  let holder = end;
  for (; holder !== null && !isObjectPrototype(holder); holder = Object.getPrototypeOf(holder)) {
    const record = ownRecordOf(holder);
    if (record?.layers.rootParent === rootParent) {
      const descriptors = holders.reverse().map((it) => Object.getOwnPropertyDescriptors(it));
      return Object.defineProperties({}, Object.assign({}, ...descriptors));
    }
    holders.push(holder);
  }
  return undefined;
}

module.exports = { PlainParent };
