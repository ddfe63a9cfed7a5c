'use strict';

const { askCore } = require('../errors/classes.js');
const { pickKeys } = require('../native/runtime.js');
const { isObject, putField } = require('../values.js');

/** @import { AnyObject } from '../values.js' */
/** @typedef {{ request: unknown[], keys: PropertyKey[], blank: AnyObject }} Plan */

const MAX_FIRST_KEYS = 1024;
const MAX_PLANS_FOR_A_KEY = 8;
const MAX_PLANNED_KEYS = 64;

/**
 * Rust's answers to recent requests, by their first key. A call site mostly asks for the same
 * keys every time, and a native call costs more than copying them.
 * @type {Map<unknown, Plan[]>}
 */
const plans = new Map();

/**
 * @param {any} instance
 * @param {unknown[]} request keys, or lists of keys
 */
function pick(instance, request) {
  const { keys, blank } = (isObject(instance) && knownPlan(request)) || newPlan(instance, request);
  // The blank has every key as its own, so even `__proto__` is assigned as data.
  const fields = { ...blank };
  for (let i = 0; i < keys.length; i++) fields[keys[i]] = instance[keys[i]];
  return fields;
}

/** @param {unknown[]} request */
function knownPlan(request) {
  const candidates = plans.get(firstKeyOf(request));
  if (candidates === undefined) return undefined;
  for (const plan of candidates) if (isSameList(plan.request, request)) return plan;
  return undefined;
}

/**
 * @param {unknown} instance
 * @param {unknown[]} given
 * @returns {Plan}
 */
function newPlan(instance, given) {
  // Copied, because the caller may change its lists, and Rust does not see through a Proxy.
  const request = given.map((part) => (Array.isArray(part) ? [...part] : part));
  const keys = askCore(() => pickKeys(instance, request));
  const plan = { request, keys, blank: {} };
  for (const key of keys) putField(plan.blank, isObject(key) ? String(key) : key, undefined);

  // An object as a key may convert to another text next time.
  if (keys.length <= MAX_PLANNED_KEYS && !keys.some(isObject)) {
    if (plans.size >= MAX_FIRST_KEYS) plans.clear();
    const others = plans.get(firstKeyOf(request)) ?? [];
    plans.set(firstKeyOf(request), [plan, ...others.slice(0, MAX_PLANS_FOR_A_KEY - 1)]);
  }
  return plan;
}

/** @param {unknown[]} request */
function firstKeyOf(request) {
  const first = request[0];
  return Array.isArray(first) ? first[0] : first;
}

/**
 * @param {unknown[]} known
 * @param {unknown[]} asked
 * @returns {boolean}
 */
function isSameList(known, asked) {
  if (known.length !== asked.length) return false;
  for (let i = 0; i < known.length; i++) {
    const a = known[i];
    const b = asked[i];
    if (a !== b && !(Array.isArray(a) && Array.isArray(b) && isSameList(a, b))) return false;
  }
  return true;
}

module.exports = { pick };
