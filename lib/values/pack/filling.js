'use strict';

// Puts the properties of an object or an array into its copy, but for those that are omitted.

const { Unfit } = require('../../lineage/refusals.js');
const { isObject, putField } = require('../../support/values.js');
const { SYMBOL_KEY } = require('../gaps/gap.js');
const { isNoted } = require('../gaps/restored.js');
const { gapAt, symbolGapsOn } = require('../gaps/traps.js');
const { isHiddenIn, packPrimitive } = require('./leaves.js');
const { follow } = require('../omit/paths.js');
const { ERROR } = require('./zones.js');

/** @import { AnyObject } from '../../support/values.js' */
/** @import { RestoredGap, RestoredGaps } from '../gaps/restored.js' */
/** @import { Packer } from './packer.js' */
/** @import { Paths } from '../omit/paths.js' */

/**
 * @param {Packer} packer
 * @param {AnyObject} copy
 * @param {AnyObject} source
 * @param {PropertyKey[]} keys
 * @param {Paths} paths
 * @param {RestoredGaps} gaps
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
    } else if (
      typeof key !== 'string' ||
      (mayBeHidden && isHiddenIn(source, key) && !gapAt(source, key))
    ) {
      const fault = isHiddenIn(source, key) && mayBeHidden ? 'is not enumerable' : SYMBOL_KEY;
      if (!packer.isLenient) throw new Unfit(fault, { key });
      packer.noteUnsaved(fault, key);
      putField(copy, packer.packName(String(key)), packer.packGap({ fault, isHidden: true }));
    } else {
      const name = isInError && omissions.isGivenAwayBy(key) ? omissions.censor(key) : key;
      packer.copy(copy, packer.packName(String(name)), source, key, below);
    }
  }
  for (const [name, gap] of isInError ? [] : symbolGapsOn(source))
    if (!isNoted(source, name)) putField(copy, packer.packName(name), packer.packAgain(gap));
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
 * @param {RestoredGaps} gaps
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
  const isNothing = value === undefined && !packer.options.marksUndefined && !gapAt(source, key);
  if (isNothing && !isHiddenIn(source, key)) return packPrimitive(value);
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

/**
 * Whether a gap needs a mark. One with a partial object in it does not, as that object says so itself.
 * @param {RestoredGap | undefined} gap
 */
function isEmptyGap(gap) {
  return gap !== undefined && !isObject(gap.value);
}

module.exports = { fillObject, fillArray, leaveOut };
