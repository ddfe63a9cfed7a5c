'use strict';

const { follow } = require('../omit/paths.js');

/** @import { Paths } from '../omit/paths.js' */

// The zones. Each allows more changes to a value than the one before.

/** Fields and arguments, saved exactly. An unsavable value is refused, or is a gap under `lossy`. */
const DATA = 0;
/** Instances that only an error refers to. An unsavable value, or a text with a secret, is a gap. */
const BAGGAGE = 1;
/** Inside an error. An unsavable value is replaced by a note, and secrets are blanked. */
const ERROR = 2;

/**
 * What a codec gave for one object. That data is a tree of its own, with nothing shared, so that it
 * is complete when it is decoded.
 * @typedef {object} Encoding
 * @property {Set<unknown>} enclosing the objects that the current value is inside
 * @property {boolean} isAltered something in it was left out or blanked
 */

/** Where a value is, and so by which rules it is packed. A site never changes. */
class Site {
  /**
   * @param {Site | undefined} outer
   * @param {PropertyKey | undefined} key that leads here from there
   * @param {number} zone
   * @param {Paths} paths of `omit` that have led here
   * @param {boolean} isLossy
   * @param {Encoding} [encoding]
   */
  constructor(outer, key, zone, paths, isLossy, encoding) {
    this.outer = outer;
    this.key = key;
    /** @type {number} */
    this.depth = outer ? outer.depth + 1 : 1;
    this.zone = zone;
    this.paths = paths;
    this.isLossy = isLossy;
    this.encoding = encoding;
  }

  /** Whether an unsavable value may be replaced. Never in a codec's data, which must decode. */
  get isLenient() {
    return (this.isLossy || this.zone !== DATA) && this.encoding === undefined;
  }

  /** Whether a missing value can have a mark here. */
  get takesMarks() {
    return this.zone !== ERROR && this.encoding === undefined;
  }

  /**
   * The keys that lead here.
   * @returns {PropertyKey[]}
   */
  get trail() {
    const trail = this.outer?.trail ?? [];
    if (this.key !== undefined) trail.push(this.key);
    return trail;
  }

  /**
   * The site of a property of the value that is here.
   * @param {PropertyKey} key
   */
  below(key, paths = follow(this.paths, key)) {
    return new Site(this, key, this.zone, paths, this.isLossy, this.encoding);
  }

  /**
   * The same place, under other rules.
   * @param {{ zone?: number, paths?: Paths, encoding?: Encoding }} rules
   */
  with({ zone = this.zone, paths = this.paths, encoding = this.encoding }) {
    return new Site(this.outer, this.key, zone, paths, this.isLossy, encoding);
  }
}

module.exports = { Site, DATA, BAGGAGE, ERROR };
