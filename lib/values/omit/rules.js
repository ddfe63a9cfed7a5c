'use strict';

const { isOwnPart } = require('../format/error-parts.js');
const { NO_PATHS, pathsIn, spellingsOf } = require('./paths.js');

/** @import { Paths } from './paths.js' */

/** The option `omit`, ready for use. */
class OmitRules {
  /** @param {readonly (string | symbol)[]} omit */
  constructor(omit) {
    /** @type {Set<PropertyKey>} */
    this.names = new Set();
    for (const entry of omit) for (const name of spellingsOf(entry)) this.names.add(name);
    this.paths = pathsIn(omit);
    this.isEmpty = omit.length === 0;
    /** Each pass follows every path at least one key further, so the longest path bounds them. */
    this.maxPasses = 4 + omit.reduce((most, entry) => Math.max(most, String(entry).length), 0);
  }

  /**
   * @param {PropertyKey} key
   * @param {Paths} paths to which it has led
   */
  covers(key, paths) {
    return this.names.has(key) || (paths !== NO_PATHS && paths.some(({ isEnd }) => isEnd));
  }

  /**
   * Whether `holder[key]` is omitted. An error keeps its own parts: `omit: ['name']` does not
   * remove an error's `name`.
   * @param {object} holder
   * @param {PropertyKey} key
   * @param {Paths} paths to which it has led
   * @param {boolean} isInError
   */
  leavesOut(holder, key, paths, isInError) {
    return this.covers(key, paths) && !(isInError && isOwnPart(holder, key));
  }
}

const NO_RULES = new OmitRules([]);

/** @param {readonly (string | symbol)[] | undefined} omit */
function rulesFor(omit) {
  return omit?.length ? new OmitRules(omit) : NO_RULES;
}

module.exports = { OmitRules, rulesFor };
