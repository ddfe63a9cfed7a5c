'use strict';

// How a refusal names a value and its place.

const { errors } = require('../errors/classes.js');
const { describeValue } = require('../support/host.js');
const { isObject } = require('../support/values.js');

/** @import { AnyObject } from '../support/values.js' */

const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]{0,79}$/u;
const SHOWN_KEYS = 12;
const SHOWN_CHARACTERS = 200;

/** @param {string} detail */
function refusal(detail) {
  return new errors.WRONG_ARGUMENTS_USED(detail);
}

/**
 * A value in a few words. Nothing in an object is read or shown.
 * @param {unknown} value
 */
function describe(value) {
  if (typeof value === 'string' && value.length > SHOWN_CHARACTERS)
    return `${describeValue(value.slice(0, SHOWN_CHARACTERS))}…`;
  if (!isObject(value)) return describeValue(value);
  if (typeof value === 'function') return 'a function';
  return Array.isArray(value) ? 'an array' : 'an object';
}

/**
 * Keys as the expression that follows them: `fields.items[2]`.
 * @param {PropertyKey[]} keys
 */
function spell(keys) {
  const parts = keys
    .slice(0, SHOWN_KEYS)
    .map((key) =>
      typeof key === 'string' && IDENTIFIER.test(key) ? `.${key}` : `[${describe(key)}]`,
    );
  return parts.join('').replace(/^\./, '') + (keys.length > SHOWN_KEYS ? '…' : '');
}

/**
 * Checks an options argument. A misspelt `omit` would let a secret out, so no key is ignored.
 * @param {unknown} options
 * @param {string[]} names
 * @returns {AnyObject}
 */
function readOptions(options = {}, names) {
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    throw refusal(`options should be an object, not ${describe(options)}`);
  const unknown = Object.keys(options).find((key) => !names.includes(key));
  if (unknown !== undefined)
    throw refusal(`there is no option ${describe(unknown)}, only ${names.join(' and ')}`);
  return options;
}

module.exports = { refusal, describe, spell, readOptions };
