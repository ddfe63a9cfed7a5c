'use strict';

const { isGuardMark } = require('../compat/typeomatica.js');
const { defineHidden, isObject } = require('../support/values.js');
const { createTarget } = require('../model/layers.js');
const { ownRecordOf, stamp, stampConstructor } = require('../model/record.js');
const { runOn, runWithNew } = require('../model/run.js');

/** @import { InstanceRecord } from '../model/record.js' */

/**
 * A class creates its own `this`, which we cannot reach until the constructor returns. A scaffold
 * is a temporary prototype with a Proxy behind it. On the first read or assignment, it gives the
 * object its record and moves it to its real layer. Until then it pretends to inherit from the
 * class's own prototypes, because compiled classes and Node's streams check for those.
 *
 * A validator such as Joi may copy `this` with its prototype, and a trap cannot tell the copy from
 * the original. So a scaffold serves one construction at a time, and treats every object that
 * inherits from it alike. The object that the handler returns is the instance.
 * @implements {ProxyHandler<object>}
 */
class Scaffold {
  /**
   * While set, objects stay on the scaffold: a base class that we could not patch may run
   * `this instanceof Base`.
   */
  #keepsObjects = false;

  /** The record of the construction that is using the scaffold. */
  record = /** @type {InstanceRecord} */ (/** @type {unknown} */ (undefined));

  /** @param {InstanceRecord['layers']} layers */
  constructor(layers) {
    const { type, handler, layer, members, target } = layers;
    this.layers = layers;
    // typeomatica freezes the chain that it finds, and a frozen Proxy must show its real prototype.
    const proxy = new Proxy(Object.create(layers.lacksGuard ? members.prototype : layer), this);
    /** The handler's `new.target`. */
    this.target = createTarget(type.name, proxy, handler.keepsThis);
    Object.setPrototypeOf(this.target, target);
    this.prototype = this.target.prototype;
    defineHidden(this.prototype, 'constructor', stampConstructor(this.target, this));
  }

  /**
   * Runs the handler, and gives its result.
   * @param {InstanceRecord} record
   * @param {object} [instance] a ready one to call it on, in place of `new`
   */
  run(record, instance) {
    const { layers } = this;
    let result;
    this.record = record;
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
   * Attaches this construction's record to an object that inherited from the scaffold.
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
   * Finds the direct child of the scaffold in the chain of `receiver`, and moves it to its layer.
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
      // A frozen or sealed object cannot change its prototype. So move the scaffold's prototype
      // onto the layer instead, and delete its `constructor`.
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
   * The object to continue a read or assignment on. `adopt` may just have given it that field.
   * @param {string | symbol} key
   * @param {unknown} receiver
   */
  #holderFor(key, receiver) {
    const object = this.#take(receiver);
    return object !== undefined && Object.hasOwn(object, key) ? object : this.layers.layer;
  }

  /** @type {Required<ProxyHandler<object>>['get']} */
  get(target, key, receiver) {
    // typeomatica is looking for its guard. Answer from the class's prototypes, and do not move
    // `this` off them yet.
    if (isGuardMark(key)) return Reflect.get(target, key, receiver);
    return Reflect.get(this.#holderFor(key, receiver), key, receiver);
  }

  /** @type {Required<ProxyHandler<object>>['set']} */
  set(_, key, value, receiver) {
    return Reflect.set(this.#holderFor(key, receiver), key, value, receiver);
  }

  /** @type {Required<ProxyHandler<object>>['has']} */
  has(_, key) {
    return key in this.layers.layer;
  }

  /** @param {object} target */
  getPrototypeOf(target) {
    return Object.isExtensible(target)
      ? this.layers.members.prototype
      : Object.getPrototypeOf(target);
  }
}

module.exports = { Scaffold };
