'use strict';

const { isPlain } = require('../support/values.js');
const { describe, refusal, spell } = require('./refusals.js');

/** @import { AnyObject } from '../support/values.js' */

/** A place in an untrusted snapshot: checks what stands there, and names it if that is wrong. */
class Cursor {
  /**
   * The keys that lead here.
   * @type {PropertyKey[]}
   */
  trail = [];

  /** @param {PropertyKey[]} keys */
  at(...keys) {
    this.trail = keys;
    return this;
  }

  /** @param {string} fault */
  refuse(fault) {
    return refusal(`${spell(['snapshot', ...this.trail])} ${fault}`);
  }

  /**
   * @param {string} expected
   * @param {unknown} found
   */
  mismatch(expected, found) {
    return this.refuse(`should be ${expected}, not ${describe(found)}`);
  }

  /**
   * @param {unknown} value
   * @param {string[]} [allowed] the only keys that it may have
   * @returns {AnyObject}
   */
  object(value, allowed) {
    if (!isPlain(value)) throw this.mismatch('a plain object', value);
    // A key that is passed over could be data that its writer expects to arrive.
    const unknown = allowed && Object.keys(value).find((key) => !allowed.includes(key));
    if (unknown !== undefined) throw this.refuse(`has the unknown key ${describe(unknown)}`);
    return value;
  }

  /**
   * @param {unknown} value
   * @returns {unknown[]}
   */
  array(value) {
    if (!Array.isArray(value)) throw this.mismatch('an array', value);
    return value;
  }

  /**
   * @param {any} value
   * @param {string} list
   * @param {number} length of that list
   * @returns {number}
   */
  position(value, list, length) {
    if (Number.isInteger(value) && value >= 0 && value < length) return value;
    throw this.mismatch(`a position in ${list}`, value);
  }
}

module.exports = { Cursor };
