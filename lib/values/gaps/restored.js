'use strict';

// An instance that was restored shows no sign of its gaps, so they are recorded here. A retry guards
// them, and the next snapshot marks them again.

const { spell } = require('../../lineage/messages.js');
const { InstanceRecord, ownRecordOf } = require('../../model/record.js');
const { requireRecord } = require('../../reading/relatives.js');
const { readQuietly } = require('../../support/values.js');
const { describeMissing, isOfSymbol } = require('./gap.js');
const { peek, state } = require('../../support/peek.js');
const { hasSymbol } = require('./traps.js');

/** @import { Parent } from '../../model/record.js' */
/** @import { Gap } from './gap.js' */

/**
 * @typedef {object} RestoredGap
 * @property {GapPath} path for error messages
 * @property {string | undefined} fault why it was not saved, as in "is a function"; none if omitted
 * @property {boolean} isHidden it was not enumerable
 * @property {unknown} value what is there instead: `undefined`, or a part of the saved value
 */

/**
 * The property path to a missing value: `keys`, appended to the path of the part `from`.
 * @typedef {{ from: Part | undefined, keys: PropertyKey[] }} GapPath
 */
/** @typedef {ReadonlyMap<string, RestoredGap>} RestoredGaps by key */

/** @type {RestoredGaps} */
const NO_GAPS = new Map();

/**
 * A group of a snapshot's values, such as one step's or one shared value, and the gaps that can be
 * reached from them.
 */
class Part {
  /**
   * The objects and arrays among them that have gaps.
   * @type {Set<object>}
   */
  holders = new Set();
  /**
   * The parts of the shared values that they refer to.
   * @type {Set<Part>}
   */
  uses = new Set();
  /** @type {object[]} */
  instances = [];
  /**
   * For a shared value: the path to one of the places that hold it.
   * @type {GapPath | undefined}
   */
  path = undefined;
}

/**
 * Keyed by an object or array, or by a record's `details`, which an instance's wrappers share.
 * @type {WeakMap<object, RestoredGaps>}
 */
const gapsByHolder = new WeakMap();

/**
 * Keyed by a record's `details`, an argument or a root.
 * @type {WeakMap<object, Part>}
 */
const parts = new WeakMap();

/**
 * @param {object} holder
 * @param {RestoredGaps} gaps
 */
function setGaps(holder, gaps) {
  state.hasGaps ||= gaps.size > 0;
  gapsByHolder.set(holder, gaps);
}

/**
 * Those of `gaps` that nobody has filled since.
 * @param {object} holder
 * @param {RestoredGaps | undefined} gaps
 * @returns {RestoredGaps}
 */
function stillOpen(holder, gaps) {
  if (gaps === undefined || gaps.size === 0) return NO_GAPS;
  /** @param {[string, RestoredGap]} entry */
  const isOpen = ([key, gap]) => {
    if (isOfSymbol(key, gap.fault)) return !hasSymbol(holder, key);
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
 * @returns {RestoredGaps}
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
 * Whether `object` is an instance that has a noted gap called `name`. A snapshot marks such a gap
 * only at the step where it starts.
 * @param {object} object
 * @param {string} name
 */
function isNoted(object, name) {
  const record = ownRecordOf(object);
  return record !== undefined && gapsUpTo(record).has(name);
}

/**
 * Notes the gaps of a step: those of its parent that it has left alone, and its own.
 * @param {InstanceRecord} record
 * @param {Iterable<string>} closed the keys that it has assigned or deleted
 * @param {RestoredGaps} [own]
 */
function noteStep(record, closed, own = NO_GAPS) {
  const gaps = new Map(gapsUpTo(record));
  for (const key of closed) gaps.delete(key);
  for (const [key, gap] of own) gaps.set(key, gap);
  setGaps((record.details ??= {}), gaps);
}

/**
 * Notes the gaps of a flat instance that was made from a log.
 * @param {object} instance
 * @param {Iterable<[string, Gap]>} gaps the fields that it lacks
 * @param {Iterable<string>} [closed] the fields that it has set or removed
 */
function noteGaps(instance, gaps, closed = []) {
  const record = requireRecord(instance);
  const inherited = gapsUpTo(record);
  /** @type {Map<string, RestoredGap>} */
  const own = new Map();
  for (const [name, { fault, isHidden, value }] of gaps) {
    const known = inherited.get(name);
    // Reuse the parent's gap object if nothing changed: `snapshot` compares gaps by identity to
    // find the step where each starts.
    const isSame = known && known.fault === fault && known.value === value;
    const path = { from: undefined, keys: [name] };
    own.set(name, isSame && ![...closed].includes(name) ? known : { path, fault, isHidden, value });
  }
  if (own.size + inherited.size > 0) noteStep(record, closed, own);
}

/** @param {RestoredGap} gap */
function describeGap(gap) {
  const { path } = gap;
  const paths = new Set([path]);
  for (const { from } of paths) if (from?.path) paths.add(from.path);
  return describeMissing(spell([...paths].reverse().flatMap(({ keys }) => keys)), gap);
}

module.exports = {
  NO_GAPS,
  Part,
  parts,
  setGaps,
  stillOpen,
  gapsIn,
  gapsNotedFor,
  gapsUpTo,
  isNoted,
  noteStep,
  noteGaps,
  describeGap,
};
