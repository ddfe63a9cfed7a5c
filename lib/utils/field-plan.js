'use strict';

// Which keys `extract` and `toJSON` copy. Rust chooses them, once for each shape of chain.

const { ownRecordOf, recordOf } = require('../instance/record.js');
const { visibleFields } = require('../native/runtime.js');
const { isObjectPrototype, isSameList, putField } = require('../values.js');

/** @import { InstanceRecord } from '../instance/record.js' */
/** @import { AnyObject } from '../values.js' */

const MAX_PLANS_FOR_A_TYPE = 8;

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
 * A list that is the same for two chains only if they have the same properties in the same
 * places. There is none for a chain that stands on an existing object or was rearranged.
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
    if (Object.getPrototypeOf(link) !== pair.ground.self) return undefined;
    const listed = Object.keys(self);
    append(shape, listed);
    // A hidden property matters only for what it hides, and a root hides nothing but members.
    const members = Object.keys(layer);
    if (pair.above !== undefined || members.length > 0) {
      const names = Object.getOwnPropertyNames(self);
      if (names.length !== listed.length) append(shape, names);
    }
    shape.push(pair.type.factory ? pair.handler.source : -pair.members.serial);
    append(shape, members);
    append(shape, Object.keys(link));
  }
  return shape;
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
