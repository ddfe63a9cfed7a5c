'use strict';

// Puts the properties of an object or an array into its copy, but for those that are omitted.

const { Unfit } = require('../../lineage/refusals.js');
const { isObject, putField } = require('../../support/values.js');
const { SYMBOL_KEY } = require('../gaps/gaps.js');
const { isJsonScalar } = require('../values/format.js');
const { escapeName, needsEscapes } = require('../values/text.js');
const { isHiddenIn, packPrimitive } = require('./leaves.js');
const { follow } = require('./paths.js');
const { DATA, ERROR } = require('./zones.js');

/** @import { AnyObject } from '../../support/values.js' */
/** @import { Gap, Gaps } from '../gaps/gaps.js' */
/** @import { Packer } from './packer.js' */
/** @import { Paths } from './paths.js' */

/** Up to so many keys, adding them one by one does not make a dictionary of an object. */
const FEW_KEYS = 12;

/**
 * A shallow copy, to be packed in place. That is several times faster than adding key by key.
 * @param {Packer} packer
 * @param {object} source
 * @param {PropertyKey[]} keys
 * @returns {AnyObject | undefined}
 */
function cloneOf(packer, source, keys) {
  if (packer.zone !== DATA || keys.length <= FEW_KEYS) return undefined;
  for (const key of keys) if (typeof key !== 'string' || escapeName(key) !== key) return undefined;
  try {
    return { ...source };
  } catch {
    // A getter threw. The caller will read key by key, and so find out which.
    return undefined;
  }
}

/**
 * @param {Packer} packer
 * @param {AnyObject} copy
 * @param {AnyObject} source
 * @param {PropertyKey[]} keys
 * @param {Paths} paths
 * @param {Gaps} gaps
 * @param {boolean} [mayBeHidden] some key is not enumerable, which the copy cannot say
 */
function fillObject(packer, copy, source, keys, paths, gaps, mayBeHidden = false) {
  const omissions = packer.omissions;
  const isInError = packer.zone === ERROR;
  if (gaps.size > 0) packer.noteChange();
  for (const key of keys) {
    if (gaps.size > 0 && isEmptyGap(gaps.get(/** @type {string} */ (key)))) continue;
    const below = follow(paths, key);
    if (!omissions.isEmpty && omissions.leavesOut(source, key, below, isInError)) {
      const mark = packOmitted(packer, source, key);
      if (mark) putField(copy, packer.packName(String(key)), mark);
      else if (copy === source) delete copy[key];
    } else if (copy === source && typeof key === 'string') {
      if (!standsForItself(copy[key])) packer.copy(copy, key, copy, key, below);
    } else if (typeof key !== 'string' || (mayBeHidden && isHiddenIn(source, key))) {
      const fault = isHiddenIn(source, key) && mayBeHidden ? 'is not enumerable' : SYMBOL_KEY;
      if (!packer.isLenient) throw new Unfit(fault, { key });
      putField(copy, packer.packName(String(key)), packer.packGap({ fault, isHidden: true }));
    } else {
      const name = isInError && omissions.isGivenAwayBy(key) ? omissions.censor(key) : key;
      packer.copy(copy, packer.packName(String(name)), source, key, below);
    }
  }
  if (gaps.size === 0 || isInError || packer.encoding) return copy;
  for (const [key, gap] of gaps)
    if (isEmptyGap(gap) || !keys.includes(key))
      putField(copy, packer.packName(key), packer.packGap(gap));
  return copy;
}

/**
 * @param {Packer} packer
 * @param {AnyObject} copy
 * @param {unknown[]} source
 * @param {number} length
 * @param {Paths} paths
 * @param {Gaps} gaps
 */
function fillArray(packer, copy, source, length, paths, gaps) {
  if (gaps.size > 0) packer.noteChange();
  for (let i = 0; i < length; i++) {
    const gap = gaps.size > 0 && packer.zone !== ERROR ? gaps.get(String(i)) : undefined;
    const below = follow(paths, i);
    if (gap && isEmptyGap(gap) && !packer.encoding) copy[i] = packer.packGap(gap);
    else if (below.length > 0 && packer.omissions.covers(i, below))
      copy[i] = packOmitted(packer, source, i) ?? packPrimitive(undefined);
    else packer.copy(copy, i, source, i, below);
  }
}

/**
 * What stands in place of the omitted `source[key]`, if anything.
 * @param {Packer} packer
 * @param {AnyObject} source
 * @param {PropertyKey} key
 */
function packOmitted(packer, source, key) {
  let value = null;
  try {
    value = source[key];
  } catch {
    // An omitted getter may throw. That may be the very reason for omitting it.
  }
  if (!leaveOut(packer, value) || typeof key === 'symbol') return undefined;
  if (value === undefined && !isHiddenIn(source, key)) return packPrimitive(value);
  return packer.packGap({ fault: undefined, isHidden: isHiddenIn(source, key) });
}

/**
 * Notes an omitted value, and tells whether it leaves a mark.
 * @param {Packer} packer
 * @param {unknown} value
 */
function leaveOut(packer, value) {
  const omissions = packer.omissions;
  omissions.add(value);
  packer.noteChange();
  if (!omissions.marksGaps && packer.zone !== ERROR) omissions.leaveUnmarked();
  return omissions.marksGaps && packer.zone !== ERROR && !packer.encoding;
}

/** @param {unknown} value */
function standsForItself(value) {
  return typeof value === 'string' ? !needsEscapes(value) : isJsonScalar(value);
}

/**
 * Whether a gap needs a mark. One with a partial object in it does not, as that object says so itself.
 * @param {Gap | undefined} gap
 */
function isEmptyGap(gap) {
  return gap !== undefined && !isObject(gap.value);
}

module.exports = { cloneOf, fillObject, fillArray, leaveOut };
