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
 * A Proxy, an heir or an error stands in front of a flat instance, and may have fields of its own.
 * @param {InstanceRecord} record
 * @returns {AnyObject}
 */
function fieldsBehindWrapper({ self, layers, type }) {
  const holders = chainOf(self, layers.layer, nextHolder);
  if (holders.length === 1) return self;
  /** @type {AnyObject} */
  const fields = holders.reduceRight((farther, holder) => ({ ...farther, ...holder }));
  // An heir can hide a field. An error's own `message` and `stack` are not meant to.
  const steps = holders.filter((holder) => !subjectOf(holder));
  const visible = new Set(planFor(steps, type).keys);
  for (const key of steps.flatMap(Object.keys)) if (!visible.has(key)) delete fields[key];
  return fields;
}

module.exports = { NO_FIELDS, fieldSourceOf };
