'use strict';

const { InstanceRecord } = require('../model/record.js');
const { chainOf, nextHolder } = require('./field-plan.js');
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
function fieldsBehindWrapper({ self, layers }) {
  const holders = chainOf(self, layers.layer, nextHolder);
  return holders.reduceRight((fields, holder) => ({ ...fields, ...holder }));
}

module.exports = { NO_FIELDS, fieldSourceOf };
