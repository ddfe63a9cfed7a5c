'use strict';

const { hiddenStateOf } = require('../../model/internal-state.js');
const { typeOf } = require('../../registry/type.js');
const { failAgain } = require('./failures.js');
const { catchUp, fill } = require('./filling.js');
const { Loading } = require('./loading.js');
const { refusal } = require('../../lineage/refusals.js');

/** @import { Type } from '../../registry/type.js' */

/**
 * The types that are known to keep all of their state in fields.
 * @type {WeakSet<Type>}
 */
const restorable = new WeakSet();

/**
 * The chains of a snapshot again, with no constructor or hook run.
 * @param {unknown} snapshot
 * @param {unknown} [collection]
 * @param {unknown} [options]
 */
function restore(snapshot, collection, options) {
  const loading = new Loading(snapshot, collection, options);
  const { order, steps, instances, unpacker } = loading;
  for (const { type, failure } of steps.values())
    if (!failure && !restorable.has(type)) checkRestorable(type);

  // V8 is quicker to add fields to an object that is not yet a prototype.
  const fillsAtOnce = !unpacker.isWaiting;
  for (const [position, step] of loading.savedSteps(order)) {
    const { type, args, timestamp, failure } = step;
    const parent = loading.parentOf(position, step);
    const instance = failure
      ? failAgain(step, parent, timestamp)
      : type.builder.createBlank(parent, args, timestamp);
    loading.provide(position, instance);
    if (fillsAtOnce) fill(instance, step);
  }
  if (fillsAtOnce) return loading.result;
  for (const [position, step] of loading.savedSteps(order)) {
    catchUp(instances[position], step);
    fill(instances[position], step);
  }
  return loading.result;
}

/** @param {Type} type */
function checkRestorable(type) {
  let next = type.handler.run;
  while (typeof next === 'function') {
    const current = typeOf(next)?.handler.run ?? next;
    const cause = hiddenStateOf(current);
    if (cause !== undefined) {
      throw refusal(
        `[ ${type.path} ] cannot be restored: ${cause}, which only a constructor can set up; use replay`,
      );
    }
    next = Object.getPrototypeOf(current);
  }
  restorable.add(type);
}

module.exports = { restore };
