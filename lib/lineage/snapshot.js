'use strict';

const { isPlain, putField } = require('../support/values.js');
const { ATTRIBUTES, FORMAT, INTEGRITY, typeAtPath } = require('./format.js');
const { Packer } = require('./packer.js');
const { describe, readOptions, refusal } = require('./refusals.js');
const { Forest, holdersOf, isList } = require('./steps.js');

/** @import { InstanceRecord } from '../instance/record.js' */
/** @import { Collection } from '../registry/collection.js' */
/** @import { Type } from '../registry/type.js' */
/** @import { AnyObject } from '../support/values.js' */

/**
 * Instances and their ancestors as JSON data.
 * @param {unknown} target an instance or a list of them
 * @param {unknown} [options]
 */
function snapshot(target, options) {
  const { args = false, omit = [] } = readOptions(options, ['args', 'omit']);
  if (typeof args !== 'boolean') throw refusal(`args should be a boolean, not ${describe(args)}`);
  if (!Array.isArray(omit) || !omit.every((key) => ['string', 'symbol'].includes(typeof key)))
    throw refusal('omit should be an array of field names');

  const forest = new Forest();
  const instances = isList(target)
    ? Array.from(target, (instance) => forest.add(instance))
    : forest.add(target);
  const writer = new StepWriter(forest, args, new Set(omit));
  const steps = [];
  // The list grows on the way, by the instances that fields and arguments hold.
  for (const { record, parent } of forest.steps) steps.push(writer.write(record, parent));
  const { shared } = writer.packer;
  return { format: FORMAT, instances, steps, ...(shared.length > 0 && { shared }) };
}

/** Writes the steps of one snapshot. */
class StepWriter {
  /** @type {Map<Type, string>} */
  #paths = new Map();
  /** @type {Collection | undefined} */
  #collection;
  #savesArguments;
  #omitted;

  /**
   * @param {Forest} forest
   * @param {boolean} savesArguments
   * @param {Set<PropertyKey>} omitted
   */
  constructor(forest, savesArguments, omitted) {
    this.packer = new Packer(forest, omitted);
    this.#savesArguments = savesArguments;
    this.#omitted = omitted;
  }

  /**
   * @param {InstanceRecord} record
   * @param {number | undefined} parent
   */
  write(record, parent) {
    const { packer } = this;
    const { type, layers, self, args, timestamp, details } = record;
    packer.owner = this.#paths.get(type) ?? this.#admit(type);
    const holders = this.#holdersOf(record);
    const keys = this.#keysOf(holders);
    /** @type {AnyObject} */
    const step = {
      type: packer.owner,
      parent: parent ?? null,
      timestamp: Number.isNaN(timestamp) ? null : timestamp,
      fields: packer.packFields('fields', self, keys),
    };
    if (parent === undefined && !layers.isOnDefault) this.#writeRoot(step, record);
    if (this.#savesArguments && args) {
      this.#checkForSecrets(args, holders);
      step.args = packer.packArguments(args);
    }
    const propKeys = details?.props ? this.#keysOf([details.props]) : [];
    if (details?.props && propKeys.length > 0)
      step.props = packer.packFields('props', details.props, propKeys);
    writeLocks(step, holders, keys);
    return step;
  }

  /**
   * A path has to mean the same type when it is read, so it must lead to this one now.
   * @param {Type} type
   */
  #admit(type) {
    const { packer } = this;
    const { path, collection } = type;
    packer.owner = path;
    if (collection !== (this.#collection ??= collection)) {
      const [first] = this.#paths.values();
      throw packer.refuse(`it is of another collection than ${first}, and a snapshot has only one`);
    }
    if (typeAtPath(collection, path) !== type)
      throw packer.refuse('its type was removed or defined again, so no path leads to it');
    this.#paths.set(type, path);
    return path;
  }

  /** @param {InstanceRecord} record */
  #holdersOf(record) {
    const { packer } = this;
    const { subclass } = record.layers.members;
    if (record.details?.subject)
      throw packer.refuse('it is an errored instance; save its .instance or its parent');
    if (subclass)
      throw packer.refuse(`it was made by the class ${subclass.name}, which is not a type`);
    const holders = holdersOf(record);
    if (holders === undefined) throw packer.refuse('its prototype was replaced');
    return holders;
  }

  /** @param {object[]} holders */
  #keysOf(holders) {
    const keys =
      holders.length === 1
        ? Reflect.ownKeys(holders[0])
        : [...new Set(holders.flatMap((holder) => Reflect.ownKeys(holder)))];
    return this.#omitted.size === 0 ? keys : keys.filter((key) => !this.#omitted.has(key));
  }

  /**
   * The object that a root was built on, with `Type.call(object)` or a merge.
   * @param {AnyObject} step
   * @param {InstanceRecord} record
   */
  #writeRoot(step, { rootParent, type }) {
    const { end } = rootParent;
    // `Type.call(null)` stands on the type's prototype.
    if (end === type.proto) throw this.packer.refuse('its root is null, not a plain object');
    if (!isPlain(end)) {
      const name = /** @type {AnyObject} */ (end).constructor?.name || 'an unnamed class';
      throw this.packer.refuse(`its root is an instance of ${name}, not a plain object`);
    }
    this.packer.packInto(step, 'root', end);
  }

  /**
   * An argument has no name to be omitted by, so it is known by the value that it gave a field.
   * @param {unknown[]} args
   * @param {AnyObject[]} holders
   */
  #checkForSecrets(args, holders) {
    for (const key of this.#omitted) {
      const value = holders.some((holder) => Object.hasOwn(holder, key)) && holders[0][key];
      const position = value && value !== true ? args.indexOf(value) : -1;
      if (position >= 0)
        throw this.packer.refuse(`args[${position}] would give away the omitted ${describe(key)}`);
    }
  }
}

/**
 * Notes how the instance and its fields differ from those that plain assignment makes.
 * @param {AnyObject} step
 * @param {object[]} holders
 * @param {PropertyKey[]} keys
 */
function writeLocks(step, holders, keys) {
  const integrity = integrityOf(holders[0]);
  const implied = INTEGRITY.get(integrity)?.implies ?? [];
  if (integrity) step.integrity = integrity;
  for (const key of keys) {
    const descriptor = descriptorIn(holders, key);
    if (descriptor.enumerable && descriptor.writable && descriptor.configurable) continue;
    // An accessor is saved as its value, which can be assigned if there was a setter.
    descriptor.writable ??= descriptor.set !== undefined;
    const off = ATTRIBUTES.filter((name) => !descriptor[name] && !implied.includes(name));
    if (off.length > 0)
      putField((step.attributes ??= {}), key, Object.fromEntries(off.map((name) => [name, false])));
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

module.exports = { snapshot };
