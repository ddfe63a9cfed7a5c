'use strict';

const { isObject } = require('../support/values.js');
const { ownRecordOf, stamp, stampConstructor } = require('./record.js');
const { runOn, runWithNew } = require('./run.js');

/** @import { InstanceRecord } from './record.js' */

/**
 * A class makes its own `this`, which nobody else can reach until the constructor ends. A scaffold
 * is a temporary prototype that sees the first read or assignment on it, gives the object its
 * record, and moves it to its real layer. Until then the chain claims to go on to the class's own
 * prototypes, which compiled classes and Node's streams look for.
 *
 * A validator may copy `this` with its prototype, and no trap can tell such a copy from the real
 * one. So a scaffold serves one construction only, and treats every object on it alike. Which of
 * them is the instance is settled by what the handler returns.
 * @implements {ProxyHandler<object>}
 */
class Scaffold {
  /** Set while a base class that we could not teach `instanceof` may still look at the chain. */
  #keepsObjects = false;

  /** @param {InstanceRecord} record */
  constructor(record) {
    const { layers } = record;
    const prototype = Object.create(new Proxy(Object.create(layers.layer), this));
    this.record = record;
    this.layers = layers;
    this.prototype = prototype;
    /** The handler's `new.target`. */
    this.target = new Proxy(layers.standIn, {
      get: (target, key) => (key === 'prototype' ? prototype : Reflect.get(target, key)),
    });
    Object.defineProperty(prototype, 'constructor', {
      value: stampConstructor(this.target, this),
      writable: true,
      configurable: true,
    });
  }

  /**
   * Runs the handler, and gives its result.
   * @param {object} [instance] a ready one to call it on, in place of `new`
   */
  run(instance) {
    const { record, layers } = this;
    let result;
    this.#keepsObjects = layers.lacksRealPrototypes && layers.members.hasUnpatchedBase;
    try {
      result = instance
        ? runOn(layers.handler, Object.setPrototypeOf(instance, this.prototype), record.args)
        : runWithNew(record, this.target);
    } finally {
      this.#keepsObjects = false;
    }
    this.#take(instance ?? result);
    return result;
  }

  /**
   * Makes an object that stood on the scaffold belong to this construction.
   * @param {object} object
   */
  adopt(object) {
    const { record } = this;
    const { self } = record;
    stamp(object, record);
    if (self === undefined) return;
    record.self = self;
    (record.details ??= {}).hasLookalikes = true;
  }

  /**
   * Moves the object that stands on the scaffold, `receiver` or one of its prototypes, to its layer.
   * @param {unknown} receiver
   * @returns {object | undefined} that object, if there is one
   */
  #take(receiver) {
    const { prototype, layers } = this;
    let object = receiver;
    while (isObject(object) && Object.getPrototypeOf(object) !== prototype)
      object = Object.getPrototypeOf(object);
    if (!isObject(object)) return undefined;

    const isStuck = !this.#keepsObjects && !Reflect.setPrototypeOf(object, layers.layer);
    if (isStuck) {
      // A frozen or sealed object cannot leave, so its prototype becomes an empty one on the layer.
      Reflect.setPrototypeOf(prototype, layers.layer);
      Reflect.deleteProperty(prototype, 'constructor');
    }
    if (ownRecordOf(object) === undefined) this.adopt(object);
    return object;
  }

  /** @param {object} prototype */
  includes(prototype) {
    return prototype === this.prototype;
  }

  /** @param {object} object one that inherits from the scaffold */
  recordFor(object) {
    this.#take(object);
    return this.record;
  }

  /**
   * Where to go on with a read or an assignment: adoption may have given the object that very field.
   * @param {object} target
   * @param {string | symbol} key
   * @param {unknown} receiver
   */
  #holderFor(target, key, receiver) {
    const object = this.#take(receiver);
    return object !== undefined && Object.hasOwn(object, key) ? object : target;
  }

  /** @type {Required<ProxyHandler<object>>['get']} */
  get(target, key, receiver) {
    return Reflect.get(this.#holderFor(target, key, receiver), key, receiver);
  }

  /** @type {Required<ProxyHandler<object>>['set']} */
  set(target, key, value, receiver) {
    return Reflect.set(this.#holderFor(target, key, receiver), key, value, receiver);
  }

  /** @param {object} target */
  getPrototypeOf(target) {
    return Object.isExtensible(target) ? this.layers.members.prototype : this.layers.layer;
  }
}

module.exports = { Scaffold };
