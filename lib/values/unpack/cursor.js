'use strict';

const { isPlain } = require('../../support/values.js');
const { describe, spell, wrongArgument } = require('../../lineage/messages.js');

/** @import { AnyObject } from '../../support/values.js' */

/** A position in untrusted data. It checks the value there, and names the place in errors. */
class Cursor {
  /**
   * The keys that lead here.
   * @type {PropertyKey[]}
   */
  trail = [];

  /** @param {'snapshot' | 'log'} subject what errors call the data */
  constructor(subject) {
    this.subject = subject;
  }

  /** @param {PropertyKey[]} keys */
  at(...keys) {
    this.trail = keys;
    return this;
  }

  /**
   * @param {string} fault
   * @param {unknown} [cause]
   */
  invalid(fault, cause) {
    return wrongArgument(`${spell([this.subject, ...this.trail])} ${fault}`, cause);
  }

  /**
   * @param {string} expected
   * @param {unknown} found
   */
  mismatch(expected, found) {
    return this.invalid(`should be ${expected}, not ${describe(found)}`);
  }

  /**
   * @param {unknown} value
   * @param {string[]} [allowed] the only keys that it may have
   * @returns {AnyObject}
   */
  object(value, allowed) {
    if (!isPlain(value)) throw this.mismatch('a plain object', value);
    return allowed ? this.only(value, allowed) : value;
  }

  /**
   * Rejects an unknown key, because ignoring it could silently lose data.
   * @param {AnyObject} object
   * @param {string[]} allowed
   */
  only(object, allowed) {
    for (const key in object) {
      if (!allowed.includes(key) && Object.hasOwn(object, key))
        throw this.invalid(`has the unknown key ${describe(key)}`);
    }
    return object;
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
   * @param {unknown} value
   * @returns {string[]}
   */
  names(value) {
    for (const name of this.array(value))
      if (typeof name !== 'string') throw this.invalid(`should hold names, not ${describe(name)}`);
    return [.../** @type {string[]} */ (value)];
  }

  /**
   * What the caller has supplied for a name in the snapshot.
   * @template T
   * @param {'codec' | 'ref'} kind
   * @param {Map<unknown, T>} supplied
   * @param {unknown} name
   */
  supplied(kind, supplied, name) {
    if (typeof name !== 'string') throw this.mismatch(`the name of a ${kind}`, name);
    const found = supplied.get(name);
    if (found !== undefined) return found;
    throw this.invalid(`needs the ${kind} ${describe(name)}: supply it in the option ${kind}s`);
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
