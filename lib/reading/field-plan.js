'use strict';

// Decides which keys `extract` and `toJSON` copy. Rust chooses them, and the answer is cached for
// each shape of chain.

const { errors } = require('../errors/classes.js');
const { USES_WHEN_HOT, generate } = require('../support/generate.js');
const { ListAnswers } = require('../support/list-answers.js');
const { MAX_PROTOTYPES, recordOf, subjectOf } = require('../model/record.js');
const { visibleFields } = require('../native/runtime.js');
const { isObjectPrototype, putField } = require('../support/values.js');

/** @import { AnyObject } from '../support/values.js' */

/** How many keys and objects the shapes of one type may have in all: some 1,400 usual chains. */
const ROOM_FOR_SHAPES = 32_768;
const MAX_COMPILED_KEYS = 64;
const SHORT_CHAIN = 48;
const FEW_KEYS = 24;
const { propertyIsEnumerable: isEnumerable } = Object.prototype;

/** Copies a fixed list of keys into a plain object. */
class FieldPlan {
  #uses = 0;
  /** @type {((instance: AnyObject) => AnyObject) | undefined} */
  #copier;
  /** @type {string[] | undefined} */
  #labels;

  /**
   * @param {PropertyKey[]} keys
   * @param {number[]} [owners] for each key, which object of the chain has it
   */
  constructor(keys, owners = []) {
    this.owners = owners;
    this.keys = keys;
    this.hasConstructor = keys.includes('constructor');
  }

  /** @param {AnyObject} instance */
  copyFrom(instance) {
    if (this.#copier !== undefined) return this.#copier(instance);
    const { keys } = this;
    if (++this.#uses === USES_WHEN_HOT && keys.length <= MAX_COMPILED_KEYS) {
      // Generate one read for each key, since a shared loop defeats V8's inline caches. The keys
      // are computed, so that `__proto__` stays data.
      const entries = keys.map((_, i) => `[c${i}]: instance[c${i}]`);
      this.#copier = generate(`(instance) => ({ ${entries.join(', ')} })`, keys);
    }
    /** @type {AnyObject} */
    const fields = {};
    for (let i = 0; i < keys.length; i++) putField(fields, keys[i], instance[keys[i]]);
    return fields;
  }

  /** The keys as JSON writes them. */
  get labels() {
    return (this.#labels ??= this.keys.map((key) => `${JSON.stringify(key)}:`));
  }
}

/**
 * The plans for objects that no type made.
 * @type {{ fieldPlans?: ListAnswers<FieldPlan> }}
 */
const untyped = {};

/**
 * The plan for the fields of `instance`, and the object to read them from.
 * @param {AnyObject} instance
 */
function fieldsOf(instance) {
  const record = recordOf(instance);
  const layers = record?.layers;
  // Stop at the root parent: beyond it are the handler's members, not data.
  const chain = chainOf(
    instance,
    layers && !layers.rootParent.isForeign ? layers.rootParent.self : undefined,
    record?.isErrored ? nextHolder : Object.getPrototypeOf,
  );
  const plan = planFor(chain, layers?.type ?? untyped);
  if (chain.length <= SHORT_CHAIN && !plan.hasConstructor && !record?.isErrored)
    return { plan, source: instance };

  // Read each field from its owner. Reading through the instance takes quadratic time in a long
  // chain, finds a step's `constructor` before a field of that name, and misses the fields that an
  // errored instance hides.
  const source = Object.create(null);
  plan.keys.forEach((key, i) => (source[key] = Reflect.get(chain[plan.owners[i]], key, instance)));
  return { plan, source };
}

/**
 * The plan for the fields of `chain` that no nearer property hides.
 * @param {object[]} chain
 * @param {typeof untyped} keeper
 */
function planFor(chain, keeper) {
  const shape = shapeOf(chain);
  const plans = (keeper.fieldPlans ??= new ListAnswers(ROOM_FOR_SHAPES));
  return plans.get(shape) ?? plans.remember(shape, askForPlan(chain));
}

/**
 * The objects of a prototype chain, nearest first, up to `end` or else `Object.prototype`.
 * @param {object} object
 * @param {object | undefined} end
 * @param {(holder: object) => any} next
 */
function chainOf(object, end, next) {
  const chain = [];
  for (let holder = object; holder !== null && holder !== end; holder = next(holder)) {
    if (chain.push(holder) > MAX_PROTOTYPES) {
      throw new errors.WRONG_ARGUMENTS_USED(
        `the prototype chain has more than ${MAX_PROTOTYPES} objects`,
      );
    }
  }
  if (end === undefined && isObjectPrototype(chain[chain.length - 1])) chain.pop();
  return chain;
}

/**
 * The next object of a chain that may have fields.
 * @param {object} holder
 */
function nextHolder(holder) {
  return subjectOf(holder) ?? Object.getPrototypeOf(holder);
}

/**
 * The cache key for a chain: two chains get equal keys only if Rust would choose the same fields.
 * It lists all enumerable keys, and then, for each object, how many of them it owns and which it
 * hides with a non-enumerable property.
 * @param {object[]} chain
 */
function shapeOf(chain) {
  /** @type {any[]} */
  const shape = [];
  const counts = [];
  for (const holder of chain) {
    const keys = Object.keys(holder);
    counts.push(keys.length);
    for (let i = 0; i < keys.length; i++) shape.push(keys[i]);
  }

  const end = shape.length;
  for (let index = 0, at = 0; index < chain.length; index++) {
    const holder = chain[index];
    at += counts[index];
    shape.push(counts[index]);
    // Listing all of an object's names costs about as much as twenty single checks.
    if (end - at > FEW_KEYS) {
      const names = Object.getOwnPropertyNames(holder);
      if (names.length > counts[index]) shape.push(names);
      continue;
    }
    for (let i = at; i < end; i++) {
      if (Object.hasOwn(holder, shape[i]) && !isEnumerable.call(holder, shape[i]))
        shape.push(shape[i]);
    }
  }
  return shape;
}

/**
 * Shows Rust every property of the chain, nearest first.
 * @param {object[]} chain
 */
function askForPlan(chain) {
  /** @type {string[]} */
  const names = [];
  /** @type {number[]} */
  const owners = [];
  const areListed = [];
  for (let owner = 0; owner < chain.length; owner++) {
    for (const name of Object.getOwnPropertyNames(chain[owner])) {
      names.push(name);
      owners.push(owner);
      areListed.push(isEnumerable.call(chain[owner], name));
    }
  }
  const positions = [...visibleFields(names, areListed)];
  return new FieldPlan(
    positions.map((position) => names[position]),
    positions.map((position) => owners[position]),
  );
}

module.exports = { FieldPlan, chainOf, fieldsOf, nextHolder, planFor };
