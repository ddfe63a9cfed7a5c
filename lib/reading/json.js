'use strict';

const { fieldsOf } = require('./field-plan.js');
const { requireObject } = require('./relatives.js');

/**
 * The fields as JSON text. `null` and `undefined` are left out, and a value that JSON cannot hold
 * is replaced by a description.
 * @param {unknown} instance
 */
function toJSON(instance) {
  const { plan, source } = fieldsOf(requireObject(instance));
  const { keys, labels } = plan;
  let text = '';
  for (let i = 0; i < keys.length; i++) {
    const value = source[keys[i]];
    if (value === null || value === undefined) continue;
    text += (text === '' ? '' : ',') + labels[i] + valueAsJSON(value);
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
    // No stack: this text is sent to clients, and a stack tells the server's paths.
    const description = 'This value type is not supported by JSON.stringify';
    return JSON.stringify({ description, message: String(Object(error).message ?? error) });
  }
}

module.exports = { toJSON };
