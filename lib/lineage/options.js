'use strict';

const { describe, wrongArgument } = require('./messages.js');

/** @import { AnyObject } from '../support/values.js' */

/**
 * Checks an options argument. An unknown key is refused, because a misspelt `omit` would leak a
 * secret.
 * @param {unknown} options
 * @param {string[]} names
 * @returns {AnyObject}
 */
function readOptions(options = {}, names) {
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    throw wrongArgument(`options should be an object, not ${describe(options)}`);
  const unknown = Object.keys(options).find((key) => !names.includes(key));
  if (unknown !== undefined)
    throw wrongArgument(`there is no option ${describe(unknown)}, only ${names.join(' and ')}`);
  return options;
}

/**
 * @param {string} option
 * @param {unknown} given
 */
function readFlag(option, given = false) {
  if (typeof given === 'boolean') return given;
  throw wrongArgument(`${option} should be a boolean, not ${describe(given)}`);
}

module.exports = { readOptions, readFlag };
