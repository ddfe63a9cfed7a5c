'use strict';

const { isObject } = require('../support/values.js');
const { isOptionName } = require('./node.js');

/** @import { AnyObject } from '../support/values.js' */
/** @typedef {{ options: AnyObject, members?: PropertyDescriptorMap }} Settings */

/**
 * Sorts what follows the handler: `(config)`, in which any key that is not an option is a member,
 * or `(members, config)`. A function in place of the config is a `ModificationConstructor`.
 * @param {unknown[]} args
 * @returns {Settings}
 */
function settingsOf([third, fourth]) {
  /** @type {AnyObject} */
  const options = {};
  /** @type {PropertyDescriptorMap | undefined} */
  let members;
  /**
   * @param {unknown} source
   * @param {boolean} mayHoldOptions
   */
  const read = (source, mayHoldOptions) => {
    if (typeof source === 'function') options.ModificationConstructor = source;
    if (!isObject(source) || typeof source === 'function') return;
    for (const key of Reflect.ownKeys(source)) {
      if (mayHoldOptions && isOptionName(key)) options[key] = source[key];
      else if (key !== 'constructor') {
        const descriptor = Object.getOwnPropertyDescriptor(source, key);
        (members ??= Object.create(null))[key] = { ...descriptor, configurable: true };
      }
    }
  };
  read(third, fourth === undefined);
  read(fourth, true);
  return { options, members };
}

/**
 * Whether the argument in the handler's place is a config, as in `define('Name', { … })`. An array
 * or a module namespace does not count, since it can only be a mistake.
 * @param {unknown} value
 */
function isConfig(value) {
  return Object.prototype.toString.call(value) === '[object Object]';
}

module.exports = { isConfig, settingsOf };
