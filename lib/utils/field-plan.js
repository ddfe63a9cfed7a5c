'use strict';

// Which keys `extract` and `toJSON` copy. Rust chooses them, once for each shape of chain.

const { errors } = require('../errors/classes.js');
const { MAX_LINKS, recordOf } = require('../instance/record.js');
const { visibleFields } = require('../native/runtime.js');
const { isObjectPrototype, isSameList, putField } = require('../values.js');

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

/**
 * The plans for objects that no type made.
 * @type {{ fieldPlans: readonly FieldPlan[] }}
 */
const untyped = { fieldPlans: [] };

/** @param {object} instance */
function planFor(instance) {
  const pair = recordOf(instance)?.pair;
  // What lies beyond a root type's base is behaviour, not data.
  const links = linksOf(instance, pair && !pair.base.isForeign ? pair.base.self : undefined);
  const shape = shapeOf(links);
  const owner = pair?.type ?? untyped;
  for (const plan of owner.fieldPlans) if (isSameList(plan.question, shape)) return plan;
  const plan = new FieldPlan(chooseKeys(links), shape);
  owner.fieldPlans = [plan, ...owner.fieldPlans.slice(0, MAX_PLANS_FOR_A_TYPE - 1)];
  return plan;
}

/**
 * The objects of a prototype chain, nearest first, up to `end` or else `Object.prototype`.
 * @param {object} object
 * @param {object | undefined} end
 */
function linksOf(object, end) {
  const links = [];
  for (let link = object; link !== null && link !== end; link = Object.getPrototypeOf(link)) {
    if (links.push(link) > MAX_LINKS) {
      throw new errors.WRONG_ARGUMENTS_USED(`the prototype chain has more than ${MAX_LINKS} links`);
    }
  }
  if (end === undefined && isObjectPrototype(links[links.length - 1])) links.pop();
  return links;
}

/**
 * A list that is the same for two chains only if Rust would choose the same keys from them: the
 * enumerable keys, then for each link how many are its own, and which of the farther ones it hides.
 * @param {object[]} links
 */
function shapeOf(links) {
  /** @type {any[]} */
  const shape = [];
  const counts = [];
  for (const link of links) {
    const keys = Object.keys(link);
    counts.push(keys.length);
    for (let i = 0; i < keys.length; i++) shape.push(keys[i]);
  }

  const end = shape.length;
  for (let index = 0, at = 0; index < links.length; index++) {
    const link = links[index];
    at += counts[index];
    shape.push(counts[index]);
    // Listing all of an object's names costs as much as asking it about some twenty.
    if (end - at > FEW_KEYS) {
      const names = Object.getOwnPropertyNames(link);
      if (names.length > counts[index]) shape.push(names);
      continue;
    }
    for (let i = at; i < end; i++) {
      if (Object.hasOwn(link, shape[i]) && !isEnumerable.call(link, shape[i])) shape.push(shape[i]);
    }
  }
  return shape;
}

/**
 * Shows Rust every property of the chain, nearest first.
 * @param {object[]} links
 */
function chooseKeys(links) {
  /** @type {string[]} */
  const names = [];
  /** @type {boolean[]} */
  const areListed = [];
  for (const link of links) {
    const listed = new Set(Object.keys(link));
    for (const name of Object.getOwnPropertyNames(link)) {
      names.push(name);
      areListed.push(listed.has(name));
    }
  }
  return Array.from(visibleFields(names, areListed), (position) => names[position]);
}

module.exports = { FieldPlan, planFor };
