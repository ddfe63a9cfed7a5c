'use strict';

const { InstanceRecord } = require('../instance/record.js');
const { extract } = require('./fields.js');

/** @import { Parent } from '../instance/record.js' */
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
  return type.options.flat && !isWrapper ? self : extract(self);
}

module.exports = { NO_FIELDS, fieldSourceOf };
