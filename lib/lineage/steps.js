'use strict';

// Reads the steps of a chain from the instances' records.

const { FAILED_RECORD } = require('../construction/errored.js');
const { InstanceRecord, exactRecordOf, ownRecordOf, recordOf } = require('../model/record.js');
const { planFor } = require('../reading/field-plan.js');
const { fieldSourceOf } = require('../reading/parent-fields.js');
const { requireRecord } = require('../reading/relatives.js');
const { state } = require('../support/peek.js');
const { readQuietly } = require('../support/values.js');

/** @import { AnyObject } from '../support/values.js' */

const { propertyIsEnumerable: isEnumerable } = Object.prototype;

/**
 * The last step of `instance`. If that is a wrapper, the record's `self` is the wrapper.
 * @param {unknown} instance
 */
function lastStepOf(instance) {
  requireRecord(instance);
  return unmasked(/** @type {InstanceRecord} */ (exactRecordOf(instance)));
}

/** @param {InstanceRecord} step */
function stepBefore({ previous }) {
  return previous && unmasked(previous);
}

/**
 * Makes sure that a failed step still counts as failed when it is seen through a wrapper. The
 * wrapper's own record lacks the failure if it was made earlier, or if the wrapper is a Proxy.
 * @param {InstanceRecord} step
 * @returns {InstanceRecord}
 */
function unmasked(step) {
  const { self, type } = step;
  if (self === undefined || ownRecordOf(self) !== undefined) return step;
  const inner = recordOf(self);
  if (inner?.details?.failure) return inner;
  const failed = readQuietly(self, FAILED_RECORD);
  return failed instanceof InstanceRecord && failed.type === type ? failed : step;
}

/**
 * The steps of one chain, nearest first.
 * @param {unknown} instance
 */
function stepsOf(instance) {
  const steps = [lastStepOf(instance)];
  for (let step = stepBefore(steps[0]); step; step = stepBefore(step)) steps.push(step);
  return steps;
}

/**
 * The object to read a step's fields from. For an errored instance, that is its subject.
 * @param {InstanceRecord} step
 * @returns {AnyObject}
 */
function faceOf(step) {
  while (step.details?.subject) step = lastStepOf(step.details.subject);
  return step.self;
}

/**
 * The objects that hold a step's fields, nearest first. There is one, unless the instance was
 * wrapped with `Object.create`.
 * @param {InstanceRecord} step
 * @returns {AnyObject[] | undefined} nothing if the instance has been taken off its chain
 */
function holdersOf(step) {
  const holders = [];
  for (
    let holder = faceOf(step);
    holder !== step.layers.layer;
    holder = Object.getPrototypeOf(holder)
  ) {
    if (holder === null) return undefined;
    holders.push(holder);
  }
  return holders;
}

/**
 * The names of the enumerable fields that a step holds.
 * @param {InstanceRecord} step
 */
function fieldNamesOf(step) {
  const holders = holdersOf(step) ?? [faceOf(step)];
  if (holders.length === 1) return Object.keys(holders[0]);
  return /** @type {string[]} */ (planFor(holders, step.type).keys.slice());
}

/**
 * The names of the fields that a step set and, if it is flat, of those that it deleted.
 * @param {InstanceRecord} step
 * @returns {{ fields: string[], removed?: string[] }}
 */
function changesOf(step) {
  const names = fieldNamesOf(step);
  if (!step.type.options.flat) return { fields: names };
  // A failed step set no fields, even if its parent has changed since.
  if (step.details?.failure) return { fields: [], removed: [] };
  const face = faceOf(step);
  const parent = fieldSourceOf(step.parent);
  const parentNames = Object.keys(parent);
  const values = valuesOf(face, names, Object.getPrototypeOf(face) !== step.layers.layer);
  const parentValues = valuesOf(parent, parentNames, false);
  const fields = [];
  let copied = 0;
  for (let i = 0; i < names.length; i++) {
    const name = names[i];
    // A flat step has its fields in its parent's order, up to the first one that it deleted.
    const isInPlace = name === parentNames[i];
    const isCopied = isInPlace || (copied < parentNames.length && isEnumerable.call(parent, name));
    if (isCopied) copied++;
    if (!isCopied || !Object.is(values[i], isInPlace ? parentValues[i] : valueOf(parent, name)))
      fields.push(name);
  }
  if (copied === parentNames.length) return { fields, removed: [] };
  const kept = new Set(names);
  return { fields, removed: parentNames.filter((name) => !kept.has(name)) };
}

/**
 * Like `changesOf`, but without the gaps of a loaded row: the step did not set those fields.
 * @param {InstanceRecord} step
 */
function shownChangesOf(step) {
  const changes = changesOf(step);
  if (!state.hasGaps) return changes;
  /** @param {string} name */
  const isTrap = (name) => {
    const { trapsPeeked } = state;
    return readQuietly(faceOf(step), name) === undefined && state.trapsPeeked !== trapsPeeked;
  };
  return { ...changes, fields: changes.fields.filter((name) => !isTrap(name)) };
}

/**
 * Reading all values at once is several times faster than reading each by its name.
 * @param {AnyObject} object
 * @param {string[]} names of its enumerable fields
 * @param {boolean} mayInherit some of them
 */
function valuesOf(object, names, mayInherit) {
  try {
    const values = mayInherit ? [] : Object.values(object);
    if (values.length === names.length) return values;
  } catch {
    // A getter has thrown.
  }
  return names.map((name) => valueOf(object, name));
}

/**
 * If a getter throws, this gives a unique value, so that the field counts as changed.
 * @param {AnyObject} object
 * @param {string} name
 */
function valueOf(object, name) {
  try {
    return object[name];
  } catch {
    return Symbol('unreadable');
  }
}

/**
 * Whether `value` is a list of instances. An instance can be an array too, of a class that
 * extends `Array`.
 * @param {unknown} value
 * @returns {value is unknown[]}
 */
function isList(value) {
  return Array.isArray(value) && recordOf(value) === undefined;
}

/** The steps of several chains in one list: each once, and after its parent. */
class Forest {
  /** @type {{ record: InstanceRecord, parent: number | undefined }[]} */
  steps = [];
  /** @type {Map<object, number>} */
  #positions = new Map();
  #ends;

  /** @param {{ has(instance: unknown): boolean }} [ends] the instances whose ancestors stay out */
  constructor(ends = new Set()) {
    this.#ends = ends;
  }

  /**
   * Adds an instance with its ancestors, and gives its position.
   * @param {unknown} instance
   */
  add(instance) {
    const missing = [];
    let position;
    /** @type {InstanceRecord | undefined} */
    let record = lastStepOf(instance);
    for (; record !== undefined; record = stepBefore(record)) {
      position = this.#positions.get(this.#identityOf(record));
      if (position !== undefined) break;
      missing.push(record);
      if (this.#ends.has(record.self)) break;
    }
    for (record of missing.reverse()) {
      position = this.steps.push({ record, parent: position }) - 1;
      this.#positions.set(this.#identityOf(record), position);
    }
    return /** @type {number} */ (position);
  }

  /**
   * A failure, its blank `.instance` and the handler's half-built `this` all count as one step.
   * @param {InstanceRecord} record
   */
  #identityOf({ self, details }) {
    return this.#ends.has(self) ? self : (details?.failure ?? self);
  }
}

module.exports = {
  lastStepOf,
  stepsOf,
  faceOf,
  holdersOf,
  changesOf,
  shownChangesOf,
  isList,
  Forest,
};
