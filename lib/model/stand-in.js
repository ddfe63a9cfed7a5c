'use strict';

// A pipeline's step gets its row as a plain object. That object stands in for an instance, which is
// made only if somebody asks for the row's history.

const { Stamp, isObject } = require('../support/values.js');

/** @typedef {{ readonly instance: object }} InstanceSource */

class SourceStamp extends Stamp {
  #source;

  /**
   * @param {object} object
   * @param {InstanceSource} source
   */
  constructor(object, source) {
    super(object);
    this.#source = source;
  }

  /** @param {unknown} value */
  static read(value) {
    return isObject(value) && #source in value ? value.#source : undefined;
  }
}

/**
 * Makes a plain object stand in for the instance of `source`.
 * @param {object} object
 * @param {InstanceSource} source
 * @returns {any}
 */
function makeStandIn(object, source) {
  return new SourceStamp(object, source);
}

/**
 * The instance that `value` stands in for. Any other value is given back.
 * @param {unknown} value
 */
function instanceBehind(value) {
  return SourceStamp.read(value)?.instance ?? value;
}

/**
 * The same for an argument that may also be a list.
 * @param {unknown} value
 */
function instancesBehind(value) {
  const hasStandIn = Array.isArray(value) && value.some(SourceStamp.read);
  return hasStandIn ? value.map(instanceBehind) : instanceBehind(value);
}

module.exports = { makeStandIn, instanceBehind, instancesBehind };
