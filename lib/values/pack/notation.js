'use strict';

const { TAG, TEXT_KINDS, isJsonScalar } = require('../format/tags.js');
const { escapeName, escapeText, needsEscapes } = require('../format/text.js');

/** @import { AnyObject } from '../../support/values.js' */
/** @import { TextKind } from '../format/tags.js' */

/** The tags that format 1 lacks, with the format that has them. */
const FORMATS_BY_TAG = new Map([
  ['array', 2],
  ['codec', 2],
  ['error', 2],
  ['ref', 2],
  ['sparse', 2],
  ['text', 3],
  ['unsaved', 3],
]);

/** Writes the single items of the format, and keeps track of the format that they need. */
class Notation {
  /** The oldest format that has all that was written. */
  format = 1;

  /** @param {number} format */
  need(format) {
    if (format > this.format) this.format = format;
  }

  /**
   * @param {string} tag
   * @param {unknown} value
   * @param {object} [details] the further keys of that tag
   * @returns {AnyObject}
   */
  tagged(tag, value, details) {
    this.need(FORMATS_BY_TAG.get(tag) ?? 1);
    return details ? { [TAG]: tag, ...details, value } : { [TAG]: tag, value };
  }

  /** @param {string} name */
  name(name) {
    const escaped = escapeName(name);
    if (escaped !== name) this.need(3);
    return escaped;
  }

  /**
   * @param {unknown} value neither an object nor a symbol
   * @returns {unknown}
   */
  primitive(value) {
    if (typeof value === 'string')
      return needsEscapes(value) ? this.tagged('text', escapeText(value)) : value;
    if (isJsonScalar(value)) return value;
    return value === undefined ? { [TAG]: 'undefined' } : this.asText(typeof value, value);
  }

  /**
   * @param {string} tag of a kind of value that is written as one string
   * @param {unknown} value
   */
  asText(tag, value) {
    const kind = /** @type {TextKind} */ (TEXT_KINDS.get(tag));
    return this.tagged(tag, this.primitive(kind.write(value)));
  }

  /**
   * The mark of a value that is not there.
   * @param {{ fault: string | undefined, isHidden: boolean }} gap
   */
  mark({ fault, isHidden }) {
    this.need(3);
    const mark =
      fault === undefined ? { [TAG]: 'omitted' } : this.tagged('unsaved', printable(fault));
    return isHidden ? { ...mark, hidden: true } : mark;
  }
}

/**
 * What an error has in place of a value that cannot be saved.
 * @param {string} fault
 */
function noteFor(fault) {
  return `[not saved: it ${printable(fault)}]`;
}

/** @param {string} fault which may have the name of a class in it */
function printable(fault) {
  return needsEscapes(fault) ? escapeText(fault) : fault;
}

module.exports = { Notation, noteFor };
