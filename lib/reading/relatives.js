'use strict';

const { Answers } = require('../support/answers.js');
const { MNEMONICA } = require('../support/constants.js');
const { errors } = require('../errors/classes.js');
const { recordOf } = require('../model/record.js');
const native = require('../native/runtime.js');
const { isObject } = require('../support/values.js');

/** @import { InstanceRecord } from '../model/record.js' */

/** @type {Answers<string[]>} */
const parsedPaths = new Answers();

/**
 * The parent instance or, given a name, the nearest ancestor of that type. In a dotted path each
 * name must be the direct parent of the next.
 * @param {unknown} instance
 * @param {unknown} [path]
 */
function parent(instance, path) {
  const record = recordOf(requireObject(instance));
  if (record === undefined) return undefined;
  if (!path) return requireHistory(record).parent.self;
  if (typeof path !== 'string') return undefined;
  const names = parsedPaths.get(path) ?? parsedPaths.remember(path, native.pathSegments(path));
  for (let child = record, step = child.previous; step; child = step, step = step.previous) {
    if (!endsWith(step, names)) continue;
    requireHistory(child);
    return step.self;
  }
  return path === MNEMONICA ? record.rootParent.self : undefined;
}

/**
 * @param {InstanceRecord | undefined} step
 * @param {string[]} names
 */
function endsWith(step, names) {
  for (let i = names.length - 1; i >= 0; i--, step = step.previous) {
    if (step === undefined || step.type.name !== names[i]) return false;
  }
  return names.length > 0;
}

/**
 * The root types of an instance's collection, as `sibling('Name')` or `sibling.Name`.
 * @param {unknown} instance
 */
function sibling(instance) {
  const { subtypes } = requireRecord(instance).type.collection;
  /** @param {any} name */
  const find = (name) => subtypes.get(name);
  return new Proxy(find, { get: (target, key) => find(key) ?? Reflect.get(target, key) });
}

/** @param {unknown} instance */
function requireObject(instance) {
  if (!isObject(instance)) throw new errors.WRONG_INSTANCE_INVOCATION();
  return instance;
}

/** @param {unknown} instance */
function requireRecord(instance) {
  const record = recordOf(instance);
  if (record === undefined)
    throw new errors.WRONG_INSTANCE_INVOCATION('should be used on a mnemonica instance');
  return record;
}

/**
 * Throws if the steps before this one are not known, as behind a Proxy.
 * @param {InstanceRecord} step
 */
function requireHistory(step) {
  if (!step.hidesHistory) return step;
  throw new errors.WRONG_INSTANCE_INVOCATION(
    `the steps before this flat [ ${step.type.name} ] are not known, because it was reached through a Proxy or a copy: use the instance itself, as Vue's toRaw gives it`,
  );
}

module.exports = { parent, sibling, requireHistory, requireObject, requireRecord };
