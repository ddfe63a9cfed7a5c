'use strict';

const { STANDS_FOR } = require('../model/instance-of.js');
const { ownRecordOf, stamp, stampConstructor } = require('../model/record.js');
const { isObject } = require('../support/values.js');
const { classTarget } = require('./layers.js');

/** @import { InstanceRecord } from '../model/record.js' */
/** @import { Layers } from './layers.js' */

/**
 * What a builder gives an instance before its handler runs.
 * @typedef {object} Furnisher
 * @property {(instance: object, record: InstanceRecord) => void} furnish
 * @property {(key: PropertyKey, record: InstanceRecord) => boolean} willHave
 */

/**
 * A class makes its own `this`, which nobody else can reach until the constructor ends. A scaffold
 * is a prototype that sees the first read or assignment on it, and so gets hold of it: the
 * instance is then given its record and moved to its real layer.
 *
 * Until then its chain claims to go on to the class's own prototype, which compilers check.
 * @implements {ProxyHandler<object>}
 */
class Scaffold {
  /** @type {InstanceRecord | undefined} */
  #record;
  #furnisher;

  /**
   * @param {Layers} layers
   * @param {Furnisher} [furnisher]
   */
  constructor(layers, furnisher) {
    this.layers = layers;
    this.#furnisher = furnisher;
    /** The handler's `new.target`. */
    this.target = Object.setPrototypeOf(classTarget(layers.type.name), layers.target);
    this.prototype = this.target.prototype;
    Object.setPrototypeOf(this.prototype, new Proxy(Object.create(layers.layer), this));
    stampConstructor(this.target, this);
  }

  /**
   * It serves this construction alone until its `this` has left it, which may be after an `await`
   * or never.
   * @param {InstanceRecord} record
   */
  lendTo(record) {
    this.#record = record;
    this.layers.freeScaffold = undefined;
    return this;
  }

  /** @param {object} prototype */
  includes(prototype) {
    return prototype === this.prototype;
  }

  /** @param {object} object one that inherits from the scaffold */
  recordFor(object) {
    const record = this.#record;
    this.take(object);
    return record ?? this.layers.recordFor(object);
  }

  /** The record of the construction, for a question that must not take `this`. */
  get record() {
    return this.#record;
  }

  /**
   * Moves the object that stands on the scaffold, `receiver` or one of its prototypes, to its layer.
   * @param {unknown} receiver
   * @returns {boolean} whether there was one, and it could be moved
   */
  take(receiver) {
    let instance = receiver;
    while (isObject(instance) && Object.getPrototypeOf(instance) !== this.prototype)
      instance = Object.getPrototypeOf(instance);
    if (!isObject(instance)) return false;

    const record = ownRecordOf(instance) ? undefined : this.#record;
    const isMoved = Reflect.setPrototypeOf(instance, this.layers.layer);
    if (record === undefined) return isMoved;
    stamp(instance, record);
    if (isMoved) {
      this.#record = undefined;
      this.layers.freeScaffold = this;
    } else this.#dismantle();
    this.#furnisher?.furnish(instance, record);
    return isMoved;
  }

  /** A frozen or sealed instance cannot leave, so its prototype becomes an empty one on the layer. */
  #dismantle() {
    Reflect.setPrototypeOf(this.prototype, this.layers.layer);
    Reflect.deleteProperty(this.prototype, 'constructor');
  }

  /**
   * @param {object} target
   * @param {string | symbol} key
   * @param {any} receiver
   */
  get(target, key, receiver) {
    // A compiled class asks `instanceof` about a `this` that it then throws away.
    const isTaken = key !== STANDS_FOR && this.take(receiver);
    return Reflect.get(isTaken ? receiver : target, key, receiver);
  }

  /**
   * @param {object} target
   * @param {string | symbol} key
   * @param {unknown} value
   * @param {any} receiver
   */
  set(target, key, value, receiver) {
    return Reflect.set(this.take(receiver) ? receiver : target, key, value, receiver);
  }

  /**
   * @param {object} target
   * @param {string | symbol} key
   */
  has(target, key) {
    const record = this.#record;
    return (
      key in target || (record !== undefined && this.#furnisher?.willHave(key, record) === true)
    );
  }

  /** @param {object} target */
  getPrototypeOf(target) {
    return Object.isExtensible(target) ? this.layers.members.prototype : this.layers.layer;
  }
}

module.exports = { Scaffold };
