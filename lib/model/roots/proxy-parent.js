'use strict';

const { runsOnOwner } = require('../internal-state.js');
const { RootParent, createRootObject, hasMember, holderOf } = require('./root-parent.js');

/** @import { InstanceApi } from './root-parent.js' */

/**
 * A root parent that looks each name up on demand. It is quick to create, which matters because
 * each `Type.call(object)` needs a new one.
 * @implements {ProxyHandler<object>}
 */
class ProxyParent extends RootParent {
  #api;

  /**
   * @param {object} end
   * @param {InstanceApi} api
   * @param {PropertyDescriptorMap} [overrides] what instances see in place of the end's own
   */
  constructor(end, api, overrides) {
    super(end);
    this.#api = api;
    this.overrides = overrides;
  }

  /** @returns {object} */
  createSelf() {
    return new Proxy(
      Object.defineProperties(createRootObject(this.end), this.overrides ?? {}),
      this,
    );
  }

  /** @type {Required<ProxyHandler<object>>['has']} */
  has(target, key) {
    return this.#api.readers.has(key) || key in target;
  }

  /** @type {Required<ProxyHandler<object>>['get']} */
  get(target, key, instance) {
    if (hasMember(target, key)) return Reflect.get(target, key, instance);
    const { readers, readSubtype } = this.#api;
    return (readers.get(key) ?? readSubtype)(instance, key) ?? Reflect.get(target, key, instance);
  }
}

/** The root parent for `Type.call(object)`. Steps can read the object, but never write to it. */
class ForeignParent extends ProxyParent {
  isForeign = true;
  /** @type {Map<Function, Function> | undefined} */
  #methods;

  /**
   * A getter or a method runs on the step, and so sees its fields, unless it needs the object's
   * internal state.
   * @type {ProxyParent['get']}
   */
  get(target, key, instance) {
    if (!hasMember(target, key)) return super.get(target, key, instance);
    let value;
    try {
      value = Reflect.get(target, key, instance);
    } catch {
      value = Reflect.get(this.end, key);
    }
    if (typeof value !== 'function') return value;
    const holder = holderOf(target, key);
    if (holder === target || !runsOnOwner(value, holder, this.end)) return value;
    const methods = (this.#methods ??= new Map());
    if (!methods.has(value)) methods.set(value, this.#onEnd(value));
    return methods.get(value);
  }

  /** @param {Function} method */
  #onEnd(method) {
    const { end, self } = this;
    return new Proxy(method, {
      apply(_, receiver, args) {
        const isStep = receiver === self || Object.prototype.isPrototypeOf.call(self, receiver);
        return Reflect.apply(method, isStep ? end : receiver, args);
      },
    });
  }

  /**
   * An assignment always makes a field on the step, even if the object has a setter for it.
   * @type {Required<ProxyHandler<object>>['set']}
   */
  set(_, key, value, instance) {
    return Reflect.set(NO_PROPERTIES, key, value, instance);
  }
}

const NO_PROPERTIES = Object.freeze(Object.create(null));

module.exports = { ForeignParent, ProxyParent };
