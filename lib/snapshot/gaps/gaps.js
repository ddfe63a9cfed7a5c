'use strict';

// A gap is a place where a restored row lacks a value, because it was omitted or could not be
// saved. The row itself shows no sign of that, so gaps are recorded here. A retry guards them, and
// the next snapshot marks them again.

const { spell } = require('../../lineage/refusals.js');
const { InstanceRecord } = require('../../model/record.js');
const { readQuietly } = require('../../support/values.js');

/** @import { Parent } from '../../model/record.js' */

/**
 * @typedef {object} Gap
 * @property {Way} way to it, for a message
 * @property {string | undefined} fault why it was not saved, as in "is a function"; none if omitted
 * @property {boolean} isHidden it was not enumerable
 * @property {unknown} value what is there instead: `undefined`, or a part of the saved value
 */

/** @typedef {{ from: Part | undefined, keys: PropertyKey[] }} Way the keys that lead on from a part */
/** @typedef {ReadonlyMap<string, Gap>} Gaps by key */

/** The fault of a field whose key is a symbol. Its gap has the key `Symbol(description)`. */
const SYMBOL_KEY = 'has a symbol as its key';

/** The fault of a value, such as a Map, that lost something to `omit` where no trap can be set. */
const HAS_OMITTED = 'has an omitted value in it';

/** @type {Gaps} */
const NO_GAPS = new Map();

/** A group of a snapshot's values, and the gaps that can be reached from them. */
class Part {
  /**
   * The objects and arrays among them that have gaps.
   * @type {Set<object>}
   */
  holders = new Set();
  /**
   * The parts that they share with others.
   * @type {Set<Part>}
   */
  uses = new Set();
  /** @type {object[]} */
  instances = [];
  /**
   * To a shared value, from one of the places that hold it.
   * @type {Way | undefined}
   */
  way = undefined;
}

/**
 * Keyed by an object or array, or by a record's `details`, which an instance's wrappers share.
 * @type {WeakMap<object, Gaps>}
 */
const gapsByHolder = new WeakMap();

/**
 * Keyed by a record's `details`, an argument or a root.
 * @type {WeakMap<object, Part>}
 */
const parts = new WeakMap();

/**
 * The values that were restored without some of their contents, with the fault.
 * @type {WeakMap<object, string>}
 */
const partialValues = new WeakMap();

const state = {
  /** Most programs never restore a gap, and this lets them skip every lookup. */
  hasGaps: false,
  /** Set while the library itself reads a row, so that no trap throws. */
  isPeeking: false,
};

/**
 * @template T
 * @param {() => T} read
 */
function peek(read) {
  const { isPeeking } = state;
  state.isPeeking = true;
  try {
    return read();
  } finally {
    state.isPeeking = isPeeking;
  }
}

/**
 * @param {object} holder
 * @param {Gaps} gaps
 */
function setGaps(holder, gaps) {
  state.hasGaps ||= gaps.size > 0;
  gapsByHolder.set(holder, gaps);
}

/**
 * Those of `gaps` that nobody has filled since.
 * @param {object} holder
 * @param {Gaps | undefined} gaps
 * @returns {Gaps}
 */
function stillOpen(holder, gaps) {
  if (gaps === undefined || gaps.size === 0) return NO_GAPS;
  /** @param {[string, Gap]} entry */
  const isOpen = ([key, gap]) => {
    if (gap.fault === SYMBOL_KEY) return !hasSymbol(holder, key);
    // What an object without the key inherits, such as `toString`, does not fill a gap.
    const value = key in Object.prototype ? ownValue(holder, key) : readQuietly(holder, key);
    return value === undefined || value === gap.value;
  };
  return new Map(peek(() => [...gaps].filter(isOpen)));
}

/**
 * @param {object} holder
 * @param {string} key
 */
function ownValue(holder, key) {
  return Object.hasOwn(holder, key) ? readQuietly(holder, key) : undefined;
}

/**
 * @param {object} holder
 * @param {string} name
 */
function hasSymbol(holder, name) {
  return Object.getOwnPropertySymbols(holder).some((symbol) => String(symbol) === name);
}

/**
 * The open gaps of an object or an array.
 * @param {object} holder
 */
function gapsIn(holder) {
  return state.hasGaps ? stillOpen(holder, gapsByHolder.get(holder)) : NO_GAPS;
}

/**
 * The gaps that were noted for exactly this step, if any were.
 * @param {InstanceRecord} record
 */
function gapsNotedFor({ details }) {
  return details && gapsByHolder.get(details);
}

/**
 * The gaps that a step has or inherits, filled or not.
 * @param {Parent} step
 * @returns {Gaps}
 */
function gapsUpTo(step) {
  if (!state.hasGaps) return NO_GAPS;
  for (; step instanceof InstanceRecord; step = step.parent) {
    const gaps = gapsNotedFor(step);
    if (gaps) return gaps;
  }
  return gapsByHolder.get(step.end) ?? NO_GAPS;
}

/**
 * Notes the gaps of a step: those of its parent that it has left alone, and its own.
 * @param {InstanceRecord} record
 * @param {Iterable<string>} closed the keys that it has assigned or deleted
 * @param {Gaps} [own]
 */
function noteStep(record, closed, own = NO_GAPS) {
  const gaps = new Map(gapsUpTo(record));
  for (const key of closed) gaps.delete(key);
  for (const [key, gap] of own) gaps.set(key, gap);
  setGaps((record.details ??= {}), gaps);
}

/** @param {Gap} gap */
function describeGap({ way, fault, value }) {
  const ways = new Set([way]);
  for (const { from } of ways) if (from?.way) ways.add(from.way);
  const name = spell([...ways].reverse().flatMap(({ keys }) => keys));
  if (fault === undefined) return `${name}, which the snapshot omits`;
  return `${name}, which was not saved${value === undefined ? '' : ' whole'}: it ${fault}`;
}

module.exports = {
  HAS_OMITTED,
  NO_GAPS,
  SYMBOL_KEY,
  Part,
  state,
  parts,
  partialValues,
  peek,
  setGaps,
  stillOpen,
  gapsIn,
  gapsNotedFor,
  gapsUpTo,
  noteStep,
  describeGap,
};
