'use strict';

// Says what a packed error is without unpacking it, so no codec is needed.

const { isObject } = require('../../support/values.js');
const { TAGGED_CLASSES } = require('../format/error-parts.js');
const { TAG } = require('../format/tags.js');

/** The tags for which a message shows just the `value`. */
const WRAPPERS = ['object', 'dictionary', 'codec', 'text', 'number', 'bigint', 'Date', 'URL'];

/**
 * @param {import('./pack.js').PackedError} packed
 * @returns {{ name: string, message: string }}
 */
function describeError({ value, shared }) {
  const resolve = (/** @type {any} */ it) => (it?.[TAG] === 'shared' ? shared?.[it.value] : it);
  const unwrap = (/** @type {any} */ it) => {
    for (it = resolve(it); WRAPPERS.includes(it?.[TAG]);) it = it.value;
    return it;
  };
  /** @param {unknown} given */
  const textOf = (given) => {
    const it = unwrap(given);
    if (it?.[TAG] === 'undefined') return 'undefined';
    return isObject(it) ? JSON.stringify(it) : String(it);
  };

  const thrown = unwrap(value);
  const tag = thrown?.[TAG];
  const isError = tag === 'error' || TAGGED_CLASSES.has(tag);
  const { name, message } = (isError ? thrown.value : thrown) ?? {};
  const outer = resolve(value);
  const className = isError ? (thrown.class ?? tag) : 'Error';
  const usualName = outer?.[TAG] === 'codec' ? outer.name : className;
  // A thrown plain object may have a `name` that is data, such as a customer's. Without a `message`
  // beside it, it is not taken for an error's name.
  const hasName = typeof name === 'string' && name !== '' && (isError || message !== undefined);
  return {
    name: hasName ? name : usualName,
    message: message === undefined ? (isError ? '' : textOf(value)) : textOf(message),
  };
}

module.exports = { describeError };
