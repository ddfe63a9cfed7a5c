'use strict';

const { publicError } = require('../errors/classes.js');
const { ownRecordOf } = require('../instance/record.js');
const { extractKeys } = require('../native/runtime.js');
const { isObject, putField } = require('../values.js');

/** @import { AnyObject } from '../values.js' */

/**
 * Every enumerable field of the chain in one plain object; the nearest step wins.
 * @param {any} instance
 */
function extract(instance) {
  const keys = visibleKeys(instance);
  /** @type {AnyObject} */
  const fields = {};
  for (let i = 0; i < keys.length; i++) putField(fields, keys[i], instance[keys[i]]);
  return fields;
}

/** @param {unknown} instance */
function visibleKeys(instance) {
  if (isObject(instance)) ownRecordOf(instance)?.pair.willListKeysOf(instance);
  try {
    return extractKeys(instance);
  } catch (thrown) {
    throw publicError(thrown);
  }
}

/**
 * The fields as JSON text. `null` and `undefined` are left out, and a value that JSON cannot hold
 * is replaced by a description.
 * @param {any} instance
 */
function toJSON(instance) {
  let text = '';
  for (const key of visibleKeys(instance)) {
    const value = instance[key];
    if (value === null || value === undefined) continue;
    text += `${text === '' ? '' : ','}${JSON.stringify(key)}:${valueAsJSON(value)}`;
  }
  return `{${text}}`;
}

/** @param {unknown} value */
function valueAsJSON(value) {
  try {
    const text = JSON.stringify(value);
    if (text !== undefined) return text;
    throw new TypeError(`Do not know how to serialize a ${typeof value}`);
  } catch (error) {
    const { stack, message } = Object(error);
    const description = 'This value type is not supported by JSON.stringify';
    return JSON.stringify({ description, stack: String(stack), message: String(message ?? error) });
  }
}

module.exports = { extract, toJSON };
