'use strict';

// A gap is a place where a loaded row lacks a value, because it was omitted or could not be saved.

const { spell, wrongArgument } = require('../../lineage/messages.js');
const { state } = require('../../support/peek.js');

/** The fault of a field whose key is a symbol. Its gap has the name `Symbol(description)`. */
const SYMBOL_KEY = 'has a symbol as its key';

/** The fault of a value, such as a Map, that lost something to `omit` where no trap can be set. */
const HAS_OMITTED = 'has an omitted value in it';

/** The fault of what a getter or a codec gave after it had read a trap. */
const FROM_GAP = 'is made from a missing value';

/**
 * The values that were loaded without some of their contents, with the fault.
 * @type {WeakMap<object, string>}
 */
const partialValues = new WeakMap();

/** A value that a log lacks. In a record, it stands where the value of a field would. */
class Gap {
  /**
   * What is left of a partial value. No step may see it, but it is saved again.
   * @type {unknown}
   */
  value = undefined;
  #isGap = true;

  /**
   * @param {string} name of the field or property
   * @param {string | undefined} fault why it was not saved, as in "is a function"; none if omitted
   * @param {boolean} [isHidden] it was not enumerable
   */
  constructor(name, fault, isHidden = false) {
    this.name = name;
    this.fault = fault;
    this.isHidden = isHidden;
    /** The path to it, such as `user.password`. */
    this.place = spell([name]);
    state.hasGaps = true;
  }

  /**
   * Unlike `instanceof`, this runs no trap of a Proxy.
   * @param {unknown} value
   * @returns {value is Gap}
   */
  static is(value) {
    return typeof value === 'object' && value !== null && #isGap in value && value.#isGap;
  }

  get isOfSymbol() {
    return isOfSymbol(this.name, this.fault);
  }

  get isFunction() {
    return isFaultOfFunction(this.fault);
  }
}

/**
 * Whether a gap stands for a property whose key is a symbol. The fault alone does not tell: a value
 * gets the same one if its codec returns a symbol key.
 * @param {string} name
 * @param {string | undefined} fault
 */
function isOfSymbol(name, fault) {
  return fault === SYMBOL_KEY && name.startsWith('Symbol(');
}

/**
 * Whether the unsaved value was a function or a symbol, and so no data.
 * @param {string | undefined} fault
 */
function isFaultOfFunction(fault) {
  return fault === 'is a function' || fault === 'is a symbol';
}

/**
 * @param {string} place
 * @param {Pick<Gap, 'fault' | 'value'>} gap
 */
function describeMissing(place, { fault, value }) {
  if (fault === undefined) return `${place}, which the snapshot omits`;
  return `${place}, which was not saved${value === undefined ? '' : ' whole'}: it ${fault}`;
}

/** @param {string} complaint such as "reads card, which the snapshot omits" */
function missingValueError(complaint) {
  const error = wrongArgument(`${complaint}; supply it first (in a pipeline, with patch)`);
  return Object.assign(error, { code: 'MNEMONICA_MISSING_VALUE' });
}

module.exports = {
  Gap,
  FROM_GAP,
  HAS_OMITTED,
  SYMBOL_KEY,
  partialValues,
  isOfSymbol,
  isFaultOfFunction,
  describeMissing,
  missingValueError,
};
