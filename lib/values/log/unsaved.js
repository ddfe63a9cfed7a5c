'use strict';

const { isObject } = require('../../support/values.js');
const { peek } = require('../../support/peek.js');
const { TAG } = require('../format/tags.js');
const { HAS_OMITTED, isFaultOfFunction } = require('../gaps/gap.js');
const { packRecords } = require('./pack.js');

/** @import { AnyObject } from '../../support/values.js' */
/** @import { LogOptions } from './settings.js' */

/**
 * The fields of a record that cannot be saved whole, or were not. Omitted values do not count.
 * @param {AnyObject} record
 * @param {LogOptions} [options]
 * @returns {{ field: string, fault: string, isFunction: boolean }[]}
 */
function unsavedIn(record, options) {
  const mayHaveSome = (/** @type {unknown} */ value) =>
    isObject(value) || typeof value === 'symbol';
  if (!peek(() => Object.values(record).some(mayHaveSome))) return [];
  const { records, shared } = packRecords([record], options);
  return Object.entries(records[0]).flatMap(([field, packed]) =>
    faultsIn(packed, shared).map((fault) => ({
      field,
      fault,
      isFunction: isFaultOfFunction(fault),
    })),
  );
}

/**
 * @param {unknown} packed
 * @param {unknown[]} shared
 */
function faultsIn(packed, shared) {
  /** @type {string[]} */
  const faults = [];
  /** @type {Set<any>} */
  const parts = new Set([packed]);
  for (const part of parts) {
    if (!isObject(part)) continue;
    const { [TAG]: tag, value, partial, hidden } = /** @type {AnyObject} */ (part);
    if (tag === 'unsaved' && !hidden) faults.push(value);
    if (tag && partial && partial !== HAS_OMITTED) faults.push(partial);
    if (tag === 'shared') parts.add(shared[value]);
    for (const inner of Object.values(part)) if (isObject(inner)) parts.add(inner);
  }
  return faults;
}

module.exports = { unsavedIn };
