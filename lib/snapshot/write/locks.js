'use strict';

// How an instance and its fields differ from those that plain assignment makes.

const { putField } = require('../../support/values.js');
const { ATTRIBUTES, INTEGRITY, isGapMark } = require('../values/format.js');
const { escapeName } = require('../values/text.js');

/** @import { AnyObject } from '../../support/values.js' */

/** The locks of one instance. */
class Locks {
  #holders;
  #integrity;

  /** @param {object[]} holders of its fields, nearest first */
  constructor(holders) {
    this.#holders = holders;
    this.#integrity = integrityOf(holders[0]);
  }

  /**
   * The attributes that a field lacks, beyond those that the instance's integrity turns off.
   * @param {PropertyKey} key
   */
  attributesOff(key) {
    const descriptor = descriptorIn(this.#holders, key);
    if (descriptor.enumerable && descriptor.writable && descriptor.configurable) return [];
    // An accessor is saved as its value, which can be assigned if there was a setter.
    descriptor.writable ??= descriptor.set !== undefined;
    const implied = INTEGRITY.get(this.#integrity)?.implies ?? [];
    return ATTRIBUTES.filter((name) => !descriptor[name] && !implied.includes(name));
  }

  /**
   * @param {AnyObject} step
   * @param {PropertyKey[]} keys of the fields that `step` may have
   */
  writeTo(step, keys) {
    if (this.#integrity) step.integrity = this.#integrity;
    for (const key of keys) {
      const off = this.attributesOff(key);
      if (off.length === 0 || typeof key !== 'string') continue;
      const name = escapeName(key);
      if (!Object.hasOwn(step.fields, name) || isGapMark(step.fields[name])) continue;
      putField((step.attributes ??= {}), name, Object.fromEntries(off.map((it) => [it, false])));
    }
  }
}

/** @param {object} instance */
function integrityOf(instance) {
  if (Object.isExtensible(instance)) return '';
  if (!Object.isSealed(instance)) return 'nonExtensible';
  return Object.isFrozen(instance) ? 'frozen' : 'sealed';
}

/**
 * @param {object[]} holders
 * @param {PropertyKey} key
 * @returns {AnyObject}
 */
function descriptorIn(holders, key) {
  for (const holder of holders) {
    const descriptor = Object.getOwnPropertyDescriptor(holder, key);
    if (descriptor) return descriptor;
  }
  // A getter has deleted it since.
  return { enumerable: true, writable: true, configurable: true };
}

module.exports = { Locks };
