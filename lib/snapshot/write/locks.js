'use strict';

// Saves what plain assignment would not restore: frozen or sealed instances, and fields that are
// read-only, non-enumerable or non-configurable.

const { putField } = require('../../support/values.js');
const { ATTRIBUTES, INTEGRITY, isGapMark } = require('../../values/format/tags.js');
const { escapeName } = require('../../values/format/text.js');

/** @import { AnyObject } from '../../support/values.js' */

/** The locks of one instance. */
class Locks {
  /**
   * The attributes that are off for each field, except those that freezing or sealing implies.
   * @type {Map<PropertyKey, string[]> | undefined}
   */
  attributesOff = undefined;
  #integrity;

  /**
   * @param {object[]} holders of its fields, nearest first
   * @param {PropertyKey[]} keys of those fields
   */
  constructor(holders, keys) {
    this.#integrity = integrityOf(holders[0]);
    for (let i = 0; i < keys.length; i++) {
      const descriptor = descriptorIn(holders, keys[i]);
      if (descriptor && !(descriptor.enumerable && descriptor.writable && descriptor.configurable))
        this.#note(keys[i], descriptor);
    }
  }

  /**
   * @param {PropertyKey} key
   * @param {AnyObject} descriptor
   */
  #note(key, descriptor) {
    // An accessor is saved as its value, which can be assigned if there was a setter.
    descriptor.writable ??= descriptor.set !== undefined;
    const implied = INTEGRITY.get(this.#integrity)?.implies ?? [];
    const off = ATTRIBUTES.filter((name) => !descriptor[name] && !implied.includes(name));
    if (off.length > 0) (this.attributesOff ??= new Map()).set(key, off);
  }

  /** @param {AnyObject} step one that has its fields */
  writeTo(step) {
    if (this.#integrity) step.integrity = this.#integrity;
    for (const [key, off] of this.attributesOff ?? []) {
      const name = typeof key === 'string' ? escapeName(key) : key;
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
 */
function descriptorIn(holders, key) {
  let descriptor;
  for (let i = 0; i < holders.length && descriptor === undefined; i++)
    descriptor = Object.getOwnPropertyDescriptor(holders[i], key);
  return descriptor;
}

module.exports = { Locks };
