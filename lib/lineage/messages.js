'use strict';

// The error for a wrong argument, and the words that say which value is wrong and where it is.

const { errors } = require('../errors/classes.js');
const { describeValue } = require('../support/host.js');
const { defineHidden, isObject } = require('../support/values.js');

const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]{0,79}$/u;
const SHOWN_KEYS = 12;
const SHOWN_CHARACTERS = 200;

/**
 * @param {string} detail
 * @param {unknown} [cause] what the user's code threw
 */
function wrongArgument(detail, cause) {
  const error = new errors.WRONG_ARGUMENTS_USED(detail);
  if (cause !== undefined) defineHidden(error, 'cause', cause);
  return error;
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
 * Writes a list of keys as a path, such as `fields.items[2]`.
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

module.exports = { describe, spell, wrongArgument };
