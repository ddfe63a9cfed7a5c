'use strict';

const { subjectOf } = require('../model/record.js');
const { pickKeys } = require('../native/runtime.js');
const { isObject, isSameList, putField } = require('../support/values.js');
const { FieldPlan, fieldsOf } = require('./field-plan.js');
const { requireObject } = require('./relatives.js');

const MAX_FIRST_KEYS = 1024;
const MAX_PLANS_FOR_A_KEY = 8;
const MAX_PLANNED_KEYS = 64;

/**
 * Rust's answers to recent requests of `pick`, by their first key. A call site mostly asks for the same
 * keys every time, and a native call costs more than copying them.
 * @type {Map<unknown, FieldPlan[]>}
 */
const pickPlans = new Map();

/**
 * Every enumerable field of the chain in one plain object; the nearest step wins.
 * @param {unknown} instance
 */
function extract(instance) {
  const { plan, source } = fieldsOf(requireObject(instance));
  return plan.copyFrom(source);
}

/**
 * @param {unknown} instance
 * @param {unknown[]} request keys, or lists of keys
 */
function pick(instance, request) {
  const object = requireObject(instance);
  const plan = knownPickPlan(request) ?? newPickPlan(request);
  const picked = plan.copyFrom(object);
  // A plain read would miss a field named `constructor`, and the fields that a failure hides.
  if (plan.hasConstructor || subjectOf(object)) {
    const fields = fieldsOf(object);
    for (const key of plan.keys)
      if (fields.plan.keys.includes(key)) putField(picked, key, fields.source[key]);
  }
  return picked;
}

/** @param {unknown[]} request */
function knownPickPlan(request) {
  const candidates = pickPlans.get(firstKeyOf(request));
  for (let i = 0; candidates !== undefined && i < candidates.length; i++) {
    if (isSameList(candidates[i].question, request)) return candidates[i];
  }
  return undefined;
}

/** @param {unknown[]} given */
function newPickPlan(given) {
  // Copied, because the caller may change its lists, and Rust does not see through a Proxy.
  const request = given.map((part) => (Array.isArray(part) ? [...part] : part));
  const keys = pickKeys(request);
  // Do not cache if a key is an object, which may convert to a different string next time.
  if (keys.some(isObject))
    return new FieldPlan(
      keys.map((key) => (isObject(key) ? String(key) : key)),
      request,
    );

  const plan = new FieldPlan(keys, request);
  if (keys.length <= MAX_PLANNED_KEYS) {
    if (pickPlans.size >= MAX_FIRST_KEYS) pickPlans.clear();
    const others = pickPlans.get(firstKeyOf(request)) ?? [];
    pickPlans.set(firstKeyOf(request), [plan, ...others.slice(0, MAX_PLANS_FOR_A_KEY - 1)]);
  }
  return plan;
}

/** @param {unknown[]} request */
function firstKeyOf(request) {
  const first = request[0];
  return Array.isArray(first) ? first[0] : first;
}

module.exports = { extract, pick };
