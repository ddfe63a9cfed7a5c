'use strict';

// How `instance.Sub` finds its type.

/** @import { Type } from '../registry/type.js' */
/** @import { InstanceRecord } from './record.js' */

/**
 * The subtype that `instance[name]` stands for. Unless its type has `strictChain`, an instance
 * also has the subtypes of its ancestors.
 * @param {InstanceRecord} record
 * @param {string} name
 */
function subtypeOf(record, name) {
  const { type } = record;
  return type.options.strictChain ? type.children.get(name) : subtypeInChain(record, name);
}

/**
 * The nearest subtype of that name, of the instance's type or of an ancestor's.
 * @param {InstanceRecord | undefined} record
 * @param {string} name
 * @returns {Type | undefined}
 */
function subtypeInChain(record, name) {
  for (; record !== undefined; record = record.previous) {
    const subtype = record.type.children.get(name);
    if (subtype !== undefined) return subtype;
  }
  return undefined;
}

module.exports = { subtypeOf, subtypeInChain };
