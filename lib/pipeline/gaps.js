'use strict';

// Rows that lack a value, because it was omitted or could not be saved. In the log such a field has
// a `Gap` as its value. Whatever the user's code gets has a getter there that throws: a trap.

const { putField } = require('../support/values.js');
const { values } = require('./core.js');
const { hasSame } = require('./fields.js');

/** @import { Gap } from '../values/index.js' */
/** @import { Changes, Fields } from './fields.js' */

/**
 * @param {unknown} value
 * @returns {value is Gap}
 */
function isGap(value) {
  return values().Gap.is(value);
}

/** @param {any} error */
function isOfMissingValue(error) {
  return error?.code === 'MNEMONICA_MISSING_VALUE';
}

/**
 * Separates the fields that have a value from the gaps.
 * @param {Fields} fields
 */
function separateGaps(fields) {
  /** @type {Fields} */
  const present = {};
  /** @type {[string, Gap][]} */
  const gaps = [];
  for (const name of Reflect.ownKeys(fields)) {
    if (isGap(fields[name])) gaps.push([String(name), fields[name]]);
    else putField(present, name, fields[name]);
  }
  return { present, gaps };
}

/**
 * A copy of `fields` with a trap for each gap.
 * @param {Fields} fields
 * @param {(error: Error) => void} onRead
 */
function copyWithTraps(fields, onRead) {
  const { present, gaps } = separateGaps(fields);
  values().setTraps(present, gaps, onRead);
  return present;
}

/**
 * Like `changesBetween`, for a copy that has traps. It triggers none of them.
 * @param {Fields} copy
 * @param {Fields} original
 * @returns {Changes}
 */
function changesBesideTraps(copy, original) {
  /** @type {Fields} */
  const fields = {};
  for (const name of Reflect.ownKeys(copy)) {
    const isUnchanged = values().gapAt(copy, name) || hasSame(original, name, copy[name]);
    if (!isUnchanged) putField(fields, name, copy[name]);
  }
  const removed = Reflect.ownKeys(original).filter(
    (name) => !Object.hasOwn(copy, name) && !isGapOfSymbol(original[name]),
  );
  return { fields, removed: removed.length > 0 ? removed : undefined };
}

/**
 * The gaps of the symbols among `touched`. Such a gap is stored under a string, like
 * `'Symbol(id)'`, so setting or dropping the symbol itself does not replace it.
 * @param {Fields} original
 * @param {PropertyKey[]} touched
 */
function gapsOfSymbolsAmong(original, touched) {
  const symbols = touched.filter((name) => typeof name === 'symbol');
  return symbols.map(String).filter((name) => isGapOfSymbol(original[name]));
}

/** @param {unknown} value */
function isGapOfSymbol(value) {
  return isGap(value) && value.isOfSymbol;
}

module.exports = {
  changesBesideTraps,
  copyWithTraps,
  gapsOfSymbolsAmong,
  isGap,
  isOfMissingValue,
  separateGaps,
};
