'use strict';

const { publicError } = require('../errors/classes.js');
const { extractKeys, pickKeys } = require('../native/runtime.js');
const { putField } = require('../values.js');

/** @import { AnyObject } from '../values.js' */

/**
 * Every enumerable field of the chain in one plain object; the nearest step wins.
 * @param {any} instance
 */
function extract(instance) {
  return copyFields(instance, visibleKeys(instance));
}

/** @param {unknown} instance */
function visibleKeys(instance) {
  try {
    return extractKeys(instance);
  } catch (thrown) {
    throw publicError(thrown);
  }
}

/**
 * @param {any} instance
 * @param {unknown[]} request keys, or lists of keys
 */
function pick(instance, request) {
  let keys;
  try {
    keys = pickKeys(instance, request);
  } catch (thrown) {
    throw publicError(thrown);
  }
  return copyFields(instance, keys);
}

/**
 * @param {AnyObject} instance
 * @param {PropertyKey[]} keys
 */
function copyFields(instance, keys) {
  /** @type {AnyObject} */
  const fields = {};
  for (let i = 0; i < keys.length; i++) putField(fields, keys[i], instance[keys[i]]);
  return fields;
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

module.exports = { extract, pick, toJSON };
