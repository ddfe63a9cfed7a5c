'use strict';

const { ownRecordOf, ownerOfConstructor, subjectOf } = require('../model/record.js');
const { pickKeys, takesEveryKey } = require('../native/runtime.js');
const { ListAnswers } = require('../support/list-answers.js');
const { isObject, putField } = require('../support/values.js');
const { FieldPlan, fieldsOf } = require('./field-plan.js');
const { requireObject } = require('./relatives.js');

/** @import { AnyObject } from '../support/values.js' */

const { hasOwnProperty } = Object.prototype;

/** Ends a walk that a Proxy could make endless. A longer chain gets a plan. */
const FEW_PROTOTYPES = 8;

/** How many keys the cached requests of `pick` may have in all. */
const ROOM_FOR_KEYS = 32_768;

/**
 * Rust's answers to requests of `pick`. A call site mostly asks for the same keys every time, and a
 * native call costs more than copying them.
 * @type {ListAnswers<FieldPlan>}
 */
const pickPlans = new ListAnswers(ROOM_FOR_KEYS);

/** Rust's plan for a chain of one object, which is the same for every shape. */
const TAKES_EVERY_KEY_OF_ONE = takesEveryKey(1);

/**
 * Every enumerable field of the chain in one plain object; the nearest step wins.
 * @param {unknown} instance
 */
function extract(instance) {
  const object = requireObject(instance);
  if (TAKES_EVERY_KEY_OF_ONE && inheritsNoField(object)) return everyField(object);
  const { plan, source } = fieldsOf(object);
  return plan.copyFrom(source);
}

/**
 * Whether all the fields of `object` are its own, as for a plain object or an instance of a plain
 * class. It is false for our instances, whose fields `fieldsOf` has to find.
 * @param {object} object
 */
function inheritsNoField(object) {
  let holder = object;
  for (let left = FEW_PROTOTYPES; left > 0; left--) {
    const next = Object.getPrototypeOf(holder);
    if (next === Object.prototype || next === null) return true;
    if (ownRecordOf(holder) !== undefined || Object.keys(next).length > 0) return false;
    // The `this` of a flat class has no record, and lacks its parent's fields, until it is used.
    if (Object.hasOwn(next, 'constructor') && ownerOfConstructor(next.constructor)) return false;
    holder = next;
  }
  return false;
}

/**
 * A spread would take symbols too. V8 compiles exactly this loop to reads by position, with no
 * look-up of a key and no call of `hasOwnProperty`.
 * @param {AnyObject} object
 */
function everyField(object) {
  const fields = {};
  for (const key in object)
    if (hasOwnProperty.call(object, key)) putField(fields, key, object[key]);
  return fields;
}

/**
 * @param {unknown} instance
 * @param {unknown[]} request keys, or lists of keys
 */
function pick(instance, request) {
  const object = requireObject(instance);
  const plan = pickPlans.get(request) ?? newPickPlan(request);
  const picked = plan.copyFrom(object);
  // A plain read would miss a field named `constructor`, and the fields that a failure hides.
  if (plan.hasConstructor || subjectOf(object)) {
    const fields = fieldsOf(object);
    for (const key of plan.keys)
      if (fields.plan.keys.includes(key)) putField(picked, key, fields.source[key]);
  }
  return picked;
}

/** @param {unknown[]} given */
function newPickPlan(given) {
  // Copied, because the caller may change its lists, and Rust does not see through a Proxy.
  const request = given.map((part) => (Array.isArray(part) ? [...part] : part));
  const keys = pickKeys(request);
  // Do not cache if a key is an object, which may convert to a different string next time.
  if (keys.some(isObject))
    return new FieldPlan(keys.map((key) => (isObject(key) ? String(key) : key)));
  return pickPlans.remember(request, new FieldPlan(keys));
}

module.exports = { extract, pick };
