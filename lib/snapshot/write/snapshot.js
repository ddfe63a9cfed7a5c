'use strict';

const { outermostFailure } = require('../../construction/passage.js');
const { InstanceRecord, ownRecordOf } = require('../../model/record.js');
const { fieldSourceOf } = require('../../reading/parent-fields.js');
const { isError, isObject, readQuietly } = require('../../support/values.js');
const { typeAtPath } = require('../values/format.js');
const { Locks } = require('./locks.js');
const { readSavingOptions } = require('../options.js');
const { Packer } = require('./packer.js');
const { describe } = require('../../lineage/refusals.js');
const { Forest, changesOf, holdersOf, isList } = require('../../lineage/steps.js');

/** @import { Failure } from '../../model/record.js' */
/** @import { Collection } from '../../registry/collection.js' */
/** @import { Type } from '../../registry/type.js' */
/** @import { AnyObject } from '../../support/values.js' */
/** @import { SavingOptions } from '../options.js' */

/** What `getProps` tells of every failure, and a restored one works out again. */
const FAILURE_FACTS = [
  'args',
  'originalError',
  'instance',
  'exceptionReason',
  'reasons',
  'surplus',
];

/**
 * Instances and their ancestors as JSON data.
 * @param {unknown} target an instance, the error of a failed step, or a list of those
 * @param {unknown} [given] the options
 */
function snapshot(target, given) {
  const options = readSavingOptions(given);
  const forest = new Forest(options.refNames);
  const instances = isList(target)
    ? Array.from(target, (instance) => forest.add(outermostFailure(instance)))
    : forest.add(outermostFailure(target));
  const writer = new StepWriter(forest, options);
  const steps = [];
  // The list grows on the way, by the instances that fields and arguments hold.
  for (const { record, parent } of forest.steps) steps.push(writer.write(record, parent));
  const { format, shared } = writer.packer;
  return { format, instances, steps, ...(shared.length > 0 && { shared }) };
}

/** Writes the steps of one snapshot, in the order of its forest. */
class StepWriter {
  /** @type {Map<Type, string>} */
  #paths = new Map();
  /** @type {Collection | undefined} */
  #collection;
  /**
   * For each step so far, whether its chain starts at one of the refs.
   * @type {boolean[]}
   */
  #standsOnRef = [];
  #options;

  /**
   * @param {Forest} forest
   * @param {SavingOptions} options
   */
  constructor(forest, options) {
    this.packer = new Packer(forest, options);
    this.#options = options;
  }

  /**
   * @param {InstanceRecord} record
   * @param {number | undefined} parent
   */
  write(record, parent) {
    const { packer } = this;
    const { refNames } = this.#options;
    const { type, self, timestamp, details } = record;
    const ref = refNames.get(self);
    this.#standsOnRef.push(
      parent === undefined
        ? ref !== undefined || refNames.has(record.rootParent.end)
        : this.#standsOnRef[parent],
    );
    if (ref !== undefined) {
      packer.format = 2;
      return { ref };
    }

    packer.owner = this.#paths.get(type) ?? this.#admit(type);
    const { subclass } = (details?.failure?.attempt ?? record).layers.members;
    if (subclass)
      throw packer.refuse(`it was made by the class ${subclass.name}, which is not a type`);
    /** @type {AnyObject} */
    const step = {
      type: packer.owner,
      parent: parent ?? null,
      timestamp: Number.isNaN(timestamp) ? null : timestamp,
    };
    if (details?.failure) this.#writeFailure(step, record, details.failure);
    else this.#writeInstance(step, record);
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

  /**
   * @param {AnyObject} step
   * @param {InstanceRecord} record
   */
  #writeInstance(step, record) {
    const holders = this.#holdersOf(record);
    const locks = new Locks(holders);
    const { keys, removed } = record.type.options.flat
      ? flatChangesOf(record, keysOf(holders), locks)
      : { keys: keysOf(holders), removed: [] };
    const saved = this.#kept(keys);
    step.fields = this.packer.packFields('fields', record.self, saved);
    // What is omitted is not there to delete, unless a live ancestor brings it back.
    const deleted = this.#standsOnRef.at(-1) ? removed : this.#kept(removed);
    if (deleted.length > 0) {
      step.removed = deleted;
      this.packer.format = 2;
    }
    this.#writeRoot(step, record);
    this.#writeArguments(step, record, (key) =>
      holders.some((holder) => Object.hasOwn(holder, key)) ? [record.self[key]] : [],
    );
    this.#writeProps(step, record.details?.props, []);
    locks.writeTo(step, saved);
  }

  /**
   * Nothing that the handler half did is saved. The fields are what a catcher put on the error.
   * @param {AnyObject} step
   * @param {InstanceRecord} record the errored instance, or one that stands for the same failure
   * @param {Failure} failure
   */
  #writeFailure(step, record, { thrown, errored, attempt }) {
    const { packer } = this;
    const added = errored ? this.#kept(additionsTo(errored, thrown)) : [];
    step.fields = packer.packAdditions(errored ?? {}, added);
    this.#writeRoot(step, record);
    // No arguments are no secret, and knowing that lets the step be retried.
    if (record.args?.length === 0) step.args = [];
    else
      this.#writeArguments(step, record, (key) =>
        [record.parent, attempt].map((it) => it?.self && readQuietly(it.self, key)),
      );
    packer.packThrown(step, thrown);
    if (errored === undefined) return;
    this.#writeProps(step, ownRecordOf(errored)?.details?.props, FAILURE_FACTS);
    new Locks([errored]).writeTo(step, added);
  }

  /** @param {InstanceRecord} record */
  #holdersOf(record) {
    const { packer } = this;
    if (record.details?.subject) {
      throw packer.refuse(
        'it is an errored instance that exception() made, not a failed step; save its .instance',
      );
    }
    const holders = holdersOf(record);
    if (holders === undefined) throw packer.refuse('its prototype was replaced');
    return holders;
  }

  /**
   * @template {PropertyKey} Key
   * @param {Key[]} keys
   */
  #kept(keys) {
    const { omitted } = this.#options;
    return omitted.size === 0 ? keys : keys.filter((key) => !omitted.has(key));
  }

  /**
   * The object that a root was built on, with `Type.call(object)` or a merge.
   * @param {AnyObject} step
   * @param {InstanceRecord} record
   */
  #writeRoot(step, record) {
    const { parent } = record;
    if (parent instanceof InstanceRecord || parent.isDefault) return;
    const { end } = parent;
    // `Type.call(null)` stands on the type's prototype.
    if (end === record.type.proto) throw this.packer.refuse('its root is null, not a plain object');
    this.packer.packRoot(step, end);
  }

  /**
   * An argument has no name to be omitted by, so it is known by the value that it gave a field.
   * @param {AnyObject} step
   * @param {InstanceRecord} record
   * @param {(key: PropertyKey) => unknown[]} valuesOf
   */
  #writeArguments(step, { args }, valuesOf) {
    const { savesArguments, omitted, refNames } = this.#options;
    if (!savesArguments || !args) return;
    for (const key of omitted) {
      const secrets = valuesOf(key).filter((it) => it && it !== true && !refNames.has(it));
      const position = args.findIndex((argument) => secrets.includes(argument));
      if (position >= 0)
        throw this.packer.refuse(`args[${position}] would give away the omitted ${describe(key)}`);
    }
    step.args = this.packer.packArguments(args);
  }

  /**
   * @param {AnyObject} step
   * @param {AnyObject | undefined} props
   * @param {PropertyKey[]} except
   */
  #writeProps(step, props, except) {
    if (props === undefined) return;
    const keys = this.#kept(Reflect.ownKeys(props)).filter((key) => !except.includes(key));
    if (keys.length > 0) step.props = this.packer.packFields('props', props, keys);
  }
}

/** @param {object[]} holders */
function keysOf(holders) {
  if (holders.length === 1) return Reflect.ownKeys(holders[0]);
  return [...new Set(holders.flatMap((holder) => Reflect.ownKeys(holder)))];
}

/**
 * What makes a flat step out of a copy of its parent's fields. Beyond the changes that `lineage`
 * tells, that is every property which no such copy would give.
 * @param {InstanceRecord} record
 * @param {PropertyKey[]} ownKeys
 * @param {Locks} locks
 */
function flatChangesOf(record, ownKeys, locks) {
  const inherited = fieldSourceOf(record.parent);
  const { fields, removed = [] } = changesOf(record);
  const changed = new Set(fields);
  /** @param {PropertyKey} key */
  const differs = (key) =>
    typeof key === 'string' ? changed.has(key) : !hasSame(inherited, record.self, key);
  const keys = ownKeys.filter((key) => differs(key) || locks.attributesOff(key).length > 0);
  return { keys, removed: removed.filter((name) => !keys.includes(name)) };
}

/**
 * The properties in which an errored instance differs from the error that it was made from.
 * @param {AnyObject} errored
 * @param {unknown} thrown
 */
function additionsTo(errored, thrown) {
  // For anything else the message and the stack show what was thrown, with nothing omitted.
  const texts = isError(thrown) ? ['message', 'stack'] : [];
  const keys = [...new Set([...Object.keys(errored), ...texts])];
  /** @param {string} key */
  const isData = (key) => 'value' in (Object.getOwnPropertyDescriptor(errored, key) ?? {});
  return keys.filter((key) => isData(key) && !(isObject(thrown) && hasSame(thrown, errored, key)));
}

/**
 * @param {AnyObject} source
 * @param {AnyObject} copy
 * @param {PropertyKey} key
 */
function hasSame(source, copy, key) {
  return key in source && Object.is(readQuietly(source, key), copy[key]);
}

module.exports = { snapshot };
