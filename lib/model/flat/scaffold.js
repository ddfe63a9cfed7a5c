'use strict';

const { errors } = require('../../errors/classes.js');
const { NO_FIELDS, fieldSourceOf } = require('../../reading/parent-fields.js');
const { Scaffold } = require('../scaffold.js');
const { defineFields } = require('./copy.js');

/** @import { InstanceRecord } from '../record.js' */
/** @import { FlatLayers } from './layers.js' */

const SPARE_KEY = Symbol('spare');

/** Gives a class that does not extend `FlatStep` its parent's fields at the first use of `this`. */
class FlatScaffold extends Scaffold {
  /** As they were when the step began; the first use may come after an `await`. */
  #fields;
  #prepare;

  /**
   * @param {InstanceRecord} record
   * @param {(instance: object) => void} [prepare]
   */
  constructor(record, prepare) {
    super(record);
    this.#prepare = prepare;
    const source = fieldSourceOf(record.parent);
    this.#fields = source === NO_FIELDS ? source : { ...source };
  }

  /** @param {object} object */
  adopt(object) {
    // No other object has this one's hidden class, so V8 would make a new one for each field.
    // Deleting a property that is not the last turns it into a dictionary, which needs none.
    Reflect.defineProperty(object, SPARE_KEY, { configurable: true });
    super.adopt(object);
    Reflect.deleteProperty(object, SPARE_KEY);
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
    return key in target || (this.record.self === undefined && Object.hasOwn(this.#fields, key));
  }
}

module.exports = { FlatScaffold };
