'use strict';

// Which keys `extract` and `toJSON` copy. Rust chooses them, once for each shape of chain.

const { ownRecordOf, recordOf } = require('../instance/record.js');
const { visibleFields } = require('../native/runtime.js');
const { isObjectPrototype, isSameList, putField } = require('../values.js');

/** @import { InstanceRecord } from '../instance/record.js' */
/** @import { AnyObject } from '../values.js' */

const MAX_PLANS_FOR_A_TYPE = 8;
const FEW_KEYS = 24;
const { propertyIsEnumerable: isEnumerable } = Object.prototype;

/** Copies a fixed list of keys into a plain object. */
class FieldPlan {
  /** @type {AnyObject | undefined} */
  #blank;
  /** @type {string[] | undefined} */
  #labels;

  /**
   * @param {PropertyKey[]} keys
   * @param {unknown[]} question what Rust was asked, to recognise it next time
   */
  constructor(keys, question) {
    this.keys = keys;
    this.question = question;
  }

  /** @param {AnyObject} instance */
  copyFrom(instance) {
    const { keys } = this;
    // The blank has every key as its own, so even `__proto__` is assigned as data.
    const fields = { ...(this.#blank ?? this.#makeBlank()) };
    for (let i = 0; i < keys.length; i++) fields[keys[i]] = instance[keys[i]];
    return fields;
  }

  /** The keys as JSON writes them. */
  get labels() {
    return (this.#labels ??= this.keys.map((key) => `${JSON.stringify(key)}:`));
  }

  #makeBlank() {
    this.#blank = {};
    for (const key of this.keys) putField(this.#blank, key, undefined);
    return this.#blank;
  }
}

/** @param {object} instance */
function planFor(instance) {
  const record = ownRecordOf(instance);
  const shape = record?.self === instance ? shapeOf(record) : undefined;
  if (record === undefined || shape === undefined) return new FieldPlan(chooseKeys(instance), []);
  const { type } = record.pair;
  for (const plan of type.fieldPlans) if (isSameList(plan.question, shape)) return plan;
  const plan = new FieldPlan(chooseKeys(instance), shape);
  type.fieldPlans = [plan, ...type.fieldPlans.slice(0, MAX_PLANS_FOR_A_TYPE - 1)];
  return plan;
}

/**
 * A list that is the same for two chains only if they show the same keys from the same places.
 * There is none for a chain that stands on an existing object, was rearranged, or hides a field.
 * @param {InstanceRecord} leaf
 */
function shapeOf(leaf) {
  if (leaf.pair.base.isForeign) return undefined;
  /** @type {unknown[]} */
  const shape = [];
  /** @type {InstanceRecord | undefined} */
  let record = leaf;
  for (; record !== undefined; record = record.pair.above) {
    const { self, pair } = record;
    const { layer, link } = pair;
    if (Object.getPrototypeOf(self) !== layer || Object.getPrototypeOf(layer) !== link)
      return undefined;
    if (Object.getPrototypeOf(link) !== pair.ground.self || Object.keys(link).length > 0)
      return undefined;
    append(shape, Object.keys(self));
    append(shape, Object.keys(layer));
    shape.push(pair.type.factory ? pair.handler.source : pair.members.serial);
  }
  return hidesAField(leaf, shape) ? undefined : shape;
}

/**
 * Whether an instance of the chain has a non-enumerable property in front of a listed one.
 * @param {InstanceRecord} leaf
 * @param {any[]} shape for each step: its fields, its members and what identifies them
 */
function hidesAField(leaf, shape) {
  /** @type {InstanceRecord | undefined} */
  let record = leaf;
  for (let at = 0; record !== undefined; record = record.pair.above) {
    const { self } = record;
    const listed = shape[at];
    at += listed + 1;
    // Listing all of an object's names costs as much as asking it about some twenty.
    if (shape.length - at > FEW_KEYS) {
      if (Object.getOwnPropertyNames(self).length !== listed) return true;
    } else {
      for (let i = at; i < shape.length; i++) {
        const key = shape[i];
        if (typeof key === 'string' && Object.hasOwn(self, key) && !isEnumerable.call(self, key))
          return true;
      }
    }
    at += shape[at] + 2;
  }
  return false;
}

/**
 * @param {unknown[]} shape
 * @param {string[]} keys
 */
function append(shape, keys) {
  shape.push(keys.length);
  for (let i = 0; i < keys.length; i++) shape.push(keys[i]);
}

/**
 * Shows Rust every property of the chain, nearest first. A root type's base ends the chain: what
 * lies beyond it is behaviour, not data.
 * @param {object} instance
 */
function chooseKeys(instance) {
  const base = recordOf(instance)?.pair.base;
  const end = base && !base.isForeign ? base.self : null;
  /** @type {string[]} */
  const names = [];
  /** @type {boolean[]} */
  const areListed = [];
  for (
    let link = instance;
    link !== null && link !== end && !isObjectPrototype(link);
    link = Object.getPrototypeOf(link)
  ) {
    const listed = new Set(Object.keys(link));
    for (const name of Object.getOwnPropertyNames(link)) {
      names.push(name);
      areListed.push(listed.has(name));
    }
  }
  return Array.from(visibleFields(names, areListed), (position) => names[position]);
}

module.exports = { FieldPlan, planFor };
