'use strict';

const { InstanceRecord, subjectOf } = require('../model/record.js');
const { chainOf, nextHolder, planFor } = require('./field-plan.js');
const { extract } = require('./fields.js');

/** @import { Parent } from '../model/record.js' */
/** @import { AnyObject } from '../support/values.js' */

const NO_FIELDS = Object.freeze({});

/**
 * An object whose own enumerable properties are the fields of `parent`.
 * @param {Parent} parent
 * @returns {AnyObject}
 */
function fieldSourceOf(parent) {
  if (!(parent instanceof InstanceRecord)) return parent.isForeign ? parent.end : NO_FIELDS;
  const { type, self, isWrapper } = parent;
  if (!type.options.flat) return extract(self);
  return isWrapper ? fieldsBehindWrapper(parent) : self;
}

/**
 * The fields of a flat instance behind a Proxy, an inheriting object or an error, which may add its
 * own.
 * @param {InstanceRecord} record
 * @returns {AnyObject}
 */
function fieldsBehindWrapper({ self, layers, type }) {
  const holders = chainOf(self, layers.layer, nextHolder);
  if (holders.length === 1) return self;
  /** @type {AnyObject} */
  const fields = holders.reduceRight((farther, holder) => ({ ...farther, ...holder }));
  // An inheriting object may hide a field on purpose. An error's `message` and `stack` must not.
  const steps = holders.filter((holder) => !subjectOf(holder));
  const visible = new Set(planFor(steps, type).keys);
  for (const key of steps.flatMap(Object.keys)) if (!visible.has(key)) delete fields[key];
  return fields;
}

module.exports = { NO_FIELDS, fieldSourceOf };
