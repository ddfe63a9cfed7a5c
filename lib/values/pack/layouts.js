'use strict';

// Decides under which tag an object, an array or an error is saved, and with which keys. Nothing
// here reads a value or writes one.

const { state } = require('../../support/peek.js');
const { nameFromClassOf, partsOf } = require('../format/error-parts.js');
const { TAG, countItems } = require('../format/tags.js');
const { partialValues } = require('../gaps/gap.js');
const { NO_GAPS, gapsIn } = require('../gaps/restored.js');
const { NO_PATHS } = require('../omit/paths.js');
const { ERROR } = require('./site.js');
const { Unfit } = require('./unfit.js');

/** @import { AnyObject } from '../../support/values.js' */
/** @import { RestoredGaps } from '../gaps/restored.js' */
/** @import { Omissions } from '../omit/omissions.js' */
/** @import { Site } from './site.js' */

const HAS_SYMBOL = 'has a symbol among its keys';

class Layout {
  /**
   * None for a bare JSON object or array.
   * @type {string | undefined}
   */
  tag = undefined;
  /**
   * The further keys of that tag.
   * @type {{ class?: string, hidden?: string[], length?: number } | undefined}
   */
  details = undefined;
  /**
   * How many items an array has before its `keys`.
   * @type {number | undefined}
   */
  length = undefined;
  /** Some of the `keys` may not be enumerable, which a copy cannot say. */
  mayHaveHidden = false;
  /** Some keys are left out, and no mark says which. */
  isReduced = false;
  /**
   * Why the value counts as a gap as a whole, if it does.
   * @type {string | undefined}
   */
  partial = undefined;
  /**
   * Properties that the copy has and the original does not.
   * @type {Record<string, string> | undefined}
   */
  added = undefined;

  /**
   * @param {PropertyKey[]} keys
   * @param {RestoredGaps} gaps that it has had since it was restored
   */
  constructor(keys, gaps) {
    this.keys = keys;
    this.gaps = gaps;
  }
}

/**
 * @param {AnyObject} object
 * @param {string} tag `object` or `dictionary`
 * @param {Site} site
 * @param {Omissions} omissions
 */
function objectLayout(object, tag, site, { rules }) {
  const layout = new Layout(Object.keys(object), gapsIn(object));
  const all = ownKeysOf(object);
  if (state.hasGaps) layout.partial = partialValues.get(object);
  if (layout.keys.length < all.length) {
    layout.mayHaveHidden = true;
    // If nothing may be lost, pass all keys on, so that the packer's error can name the first bad
    // one.
    if (!site.isLenient) layout.keys = all;
    else if (site.zone === ERROR) layout.isReduced = true;
    else {
      layout.keys = all.filter((key) => typeof key === 'string' || rules.names.has(key));
      layout.isReduced = layout.keys.length < all.length;
      if (layout.isReduced) layout.partial = HAS_SYMBOL;
    }
  }
  const hasTagKey = Object.hasOwn(object, TAG) || layout.gaps.has(TAG);
  if (tag !== 'object' || hasTagKey || layout.partial) layout.tag = tag;
  return layout;
}

/**
 * @param {unknown[]} array
 * @param {boolean} savesHoles
 * @param {Omissions} omissions
 */
function arrayLayout(array, savesHoles, { rules, marksGaps }) {
  const keys = Object.keys(array);
  const { length } = array;
  const gaps = gapsIn(array);
  if (countItems(keys) !== length) {
    if (!savesHoles) throw new Unfit('is an array with holes');
    return Object.assign(new Layout(keys, gaps), { tag: 'sparse', details: { length } });
  }
  const layout = new Layout(keys.slice(length), gaps);
  layout.length = length;
  const isWritten = (/** @type {PropertyKey} */ key) => marksGaps || !rules.names.has(key);
  const hasNamedGap = gaps.size > 0 && [...gaps.keys()].some((key) => !(Number(key) < length));
  if (hasNamedGap || layout.keys.some(isWritten)) layout.tag = 'array';
  return layout;
}

/**
 * @param {AnyObject} error
 * @param {boolean} isNamedByClass
 * @param {Omissions} omissions
 */
function errorLayout(error, isNamedByClass, { rules }) {
  const { className, keys, hidden, fitsOwnTag } = partsOf(error);
  const layout = new Layout(keys, NO_GAPS);
  const name = isNamedByClass ? nameFromClassOf(error) : undefined;
  if (fitsOwnTag && name === undefined) {
    layout.tag = className;
    return layout;
  }
  const kept = hidden.filter((key) => !rules.leavesOut(error, key, NO_PATHS, true));
  layout.tag = 'error';
  layout.details = { class: className, hidden: name ? [...kept, 'name'] : kept };
  if (name) layout.added = { name };
  return layout;
}

/**
 * What `Reflect.ownKeys` gives, in less than half the time for a small object.
 * @param {object} object
 * @returns {PropertyKey[]}
 */
function ownKeysOf(object) {
  const names = Object.getOwnPropertyNames(object);
  const symbols = Object.getOwnPropertySymbols(object);
  return symbols.length === 0 ? names : [...names, ...symbols];
}

module.exports = { Layout, ownKeysOf, objectLayout, arrayLayout, errorLayout };
