'use strict';

const { errors } = require('../../errors/classes.js');
const { NO_FIELDS, fieldSourceOf } = require('../../reading/parent-fields.js');
const { Scaffold } = require('../scaffold.js');
const { defineFields } = require('./copy.js');

/** @import { InstanceRecord } from '../record.js' */
/** @import { FlatLayers } from './layers.js' */

/** Gives a class that does not extend `FlatStep` its parent's fields at the first use of `this`. */
class FlatScaffold extends Scaffold {
  /**
   * As they were when the step began; the first use may come after an `await`.
   * @type {object}
   */
  #fields = NO_FIELDS;
  /** @type {((instance: object) => void) | undefined} */
  #prepare;

  /**
   * Runs the class of `record`. A new scaffold costs several times the rest of a step, so one is
   * used again if nothing can be left standing on it: the class had no way to copy `this`, and
   * `this` has moved on.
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
      // It must not keep this row alive.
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
   * The object may have its class fields already. They keep their values, and go to the places that
   * an assignment would have given them.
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
    if (key in target || this.record.self !== undefined) return key in target;
    // This trap is not told which object is asked, so it answers for one that is made alike.
    const fields = this.#prepare ? { ...this.#fields } : this.#fields;
    this.#prepare?.(fields);
    return Object.hasOwn(fields, key);
  }
}

module.exports = { FlatScaffold };
