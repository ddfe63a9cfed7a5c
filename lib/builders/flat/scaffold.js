'use strict';

const { errors } = require('../../errors/classes.js');
const { NO_FIELDS, fieldSourceOf } = require('../../reading/parent-fields.js');
const { Scaffold } = require('../scaffold.js');
const { defineFields } = require('./copy.js');

/** @import { InstanceRecord } from '../../model/record.js' */
/** @import { FlatLayers } from './layers.js' */

/** Gives a class that does not extend `FlatStep` its parent's fields at the first use of `this`. */
class FlatScaffold extends Scaffold {
  /**
   * The parent's fields when the step began. The class may first use `this` after an `await`.
   * @type {object}
   */
  #fields = NO_FIELDS;
  /** @type {((instance: object) => void) | undefined} */
  #prepare;

  /**
   * Runs the class of `record`. A new scaffold costs several times the rest of a step, so reuse it
   * if no object can still inherit from it: the class cannot have copied `this`, and `this` itself
   * has moved to its layer.
   * @param {InstanceRecord} record
   * @param {(instance: object) => void} [prepare]
   */
  static runClass(record, prepare) {
    const layers = /** @type {FlatLayers} */ (record.layers);
    const source = fieldSourceOf(record.parent);
    const scaffold = layers.spareScaffold ?? new FlatScaffold(layers);
    layers.spareScaffold = undefined;
    scaffold.#fields = source === NO_FIELDS ? source : { ...source };
    scaffold.#prepare = prepare;
    const result = scaffold.run(record);
    if (layers.handler.keepsThis && !layers.custom && result === record.self) {
      // The spare scaffold must not keep this row alive.
      scaffold.record = scaffold.#fields = scaffold.#prepare = /** @type {any} */ (undefined);
      layers.spareScaffold = scaffold;
    }
    return result;
  }

  /** @param {object} object */
  adopt(object) {
    super.adopt(object);
    if (this.#fields === NO_FIELDS) return;
    if (!Object.isExtensible(object)) {
      throw new errors.WRONG_MODIFICATION_PATTERN(
        `[ ${this.layers.type.name} ] locked its instance before it had its parent's fields: extend FlatStep, or read or assign a field first`,
      );
    }
    this.#copyBeforeOwn(object);
    this.#prepare?.(object);
  }

  /**
   * The object may already have its class fields. Keep their values, but order the keys as if the
   * parent's fields had been there first.
   * @param {object} object
   */
  #copyBeforeOwn(object) {
    const layers = /** @type {FlatLayers} */ (this.layers);
    const keys = Reflect.ownKeys(object);
    if (keys.length === 0) return layers.copy(object, this.#fields);
    const own = Object.getOwnPropertyDescriptors(object);
    const fixed = keys.filter((key) => !Reflect.deleteProperty(object, key));
    defineFields(object, this.#fields, fixed);
    Object.defineProperties(object, own);
  }

  /** @type {Required<ProxyHandler<object>>['has']} */
  has(target, key) {
    const isInherited = super.has(target, key);
    if (isInherited || this.record.self !== undefined) return isInherited;
    // A `has` trap gets no receiver, so answer from the fields that the instance is about to get.
    const fields = this.#prepare ? { ...this.#fields } : this.#fields;
    this.#prepare?.(fields);
    return Object.hasOwn(fields, key);
  }
}

module.exports = { FlatScaffold };
