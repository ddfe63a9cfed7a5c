'use strict';

// Creates an empty copy of each kind of object. It is filled later, as its contents may refer to
// it.

const { Unfit } = require('../../lineage/refusals.js');
const { isMap, isSet } = require('../../support/host.js');
const { isError, isObject } = require('../../support/values.js');
const { HAS_OMITTED, partialValues } = require('../gaps/gap.js');
const { NO_GAPS, gapsIn } = require('../gaps/restored.js');
const { state } = require('../../support/peek.js');
const { nameFromClassOf, partsOf } = require('../format/error-parts.js');
const { TAG, countItems, isPlainArray, plainTagOf } = require('../format/tags.js');
const { fillArray, fillObject, leaveOut } = require('./filling.js');
const { REMEDY, askCodec, jsonOf, kindOf, tagged, textOf } = require('./leaves.js');
const { NO_PATHS, follow } = require('../omit/paths.js');
const { DATA, ERROR } = require('./zones.js');

/** @import { AnyObject } from '../../support/values.js' */
/** @import { Codec, Packer } from './packer.js' */
/** @import { Paths } from '../omit/paths.js' */
/** @typedef {{ copy: unknown, fill?: () => unknown }} Opened a copy, and what puts its contents in */

/**
 * @param {Packer} packer
 * @param {any} object
 * @param {Paths} paths
 * @returns {Opened}
 */
function open(packer, object, paths) {
  const plainTag = plainTagOf(object);
  if (plainTag !== undefined) return openObject(packer, object, plainTag, paths);
  if (isPlainArray(object)) return openArray(packer, object, paths);
  const codec = packer.codecOf(object);
  if (codec !== undefined) return openEncoded(packer, object, ...codec, paths);
  if (typeof object !== 'object') throw new Unfit(`is a ${typeof object}`, { remedy: REMEDY });
  if (isError(object)) return openError(packer, object, paths);

  const kind = kindOf(object);
  if (kind instanceof Unfit) {
    const json = packer.zone === ERROR && packer.isLenient ? jsonOf(object) : undefined;
    if (json === undefined) throw kind;
    packer.noteChange();
    packer.omissions.search(object, paths, true);
    return isObject(json) ? open(packer, json, paths) : { copy: packScalar(packer, json) };
  }
  if (kind === 'box') return { copy: packScalar(packer, object.valueOf()) };
  if (isSet(object)) return openSet(packer, object);
  if (isMap(object)) return openMap(packer, object, paths);
  return { copy: tagged(kind, packer.packText(textOf(kind, object))) };
}

/**
 * @param {Packer} packer
 * @param {AnyObject} object
 * @param {'object' | 'dictionary'} tag
 * @param {Paths} paths
 */
function openObject(packer, object, tag, paths) {
  const gaps = gapsIn(object);
  const all = Reflect.ownKeys(object);
  /** @type {PropertyKey[]} */
  let keys = Object.keys(object);
  let partial = state.hasGaps ? partialValues.get(object) : undefined;
  const hasOddKeys = keys.length < all.length;
  if (hasOddKeys) {
    const { names } = packer.omissions;
    if (packer.zone === ERROR && packer.isLenient) packer.noteChange();
    else if (!packer.isLenient) keys = all;
    else {
      keys = all.filter((key) => typeof key === 'string' || names.has(key));
      if (keys.length < all.length) packer.noteUnsaved((partial = 'has a symbol among its keys'));
    }
  }
  const copy = {};
  const isBare = tag === 'object' && !Object.hasOwn(object, TAG) && !gaps.has(TAG) && !partial;
  return {
    copy: isBare ? copy : markPartial(packer, tagged(tag, copy), partial),
    fill: () => fillObject(packer, copy, object, keys, paths, gaps, hasOddKeys),
  };
}

/**
 * @param {Packer} packer
 * @param {unknown[]} array
 * @param {Paths} paths
 */
function openArray(packer, array, paths) {
  const keys = Object.keys(array);
  const { length } = array;
  const gaps = gapsIn(array);
  if (countItems(keys) !== length) {
    if (!packer.options.savesHoles) throw new Unfit('is an array with holes');
    const copy = packer.newer('sparse', { length }, {});
    return {
      copy,
      fill: () => fillObject(packer, /** @type {object} */ (copy.value), array, keys, paths, gaps),
    };
  }
  const omissions = packer.omissions;
  const isKept = (/** @type {string} */ key) => omissions.marksGaps || !omissions.names.has(key);
  const isBare = keys.length === length && gaps.size === 0;
  const named = isBare ? [] : [...keys.slice(length).filter(isKept), ...gaps.keys()];
  if (named.every((key) => gaps.has(key) && Number(key) < length)) {
    if (keys.length > length) omissions.leaveUnmarked();
    /** @type {unknown[]} */
    const items = [];
    return { copy: items, fill: () => fillArray(packer, items, array, length, paths, gaps) };
  }
  const properties = {};
  const fill = () => {
    fillArray(packer, properties, array, length, paths, gaps);
    const others = new Map([...gaps].filter(([key]) => !(Number(key) < length)));
    fillObject(packer, properties, array, keys.slice(length), paths, others);
  };
  return { copy: packer.newer('array', {}, properties), fill };
}

/**
 * @param {Packer} packer
 * @param {AnyObject} error
 * @param {Paths} paths
 */
function openError(packer, error, paths) {
  const { className, keys, hidden, fitsOwnTag: isUsual } = partsOf(error);
  const name = packer.options.namesErrorsByClass ? nameFromClassOf(error) : undefined;
  const fitsOwnTag = isUsual && name === undefined;
  if (name) hidden.push('name');
  /** @type {AnyObject} */
  const parts = {};
  const isShown = (/** @type {string} */ key) =>
    !packer.omissions.leavesOut(error, key, NO_PATHS, true);
  const names = () => hidden.filter(isShown).map((key) => packer.packName(key));
  const fill = () => {
    const zone = packer.zone;
    packer.zone = ERROR;
    fillObject(packer, parts, error, keys, [...paths, ...packer.omissions.paths], NO_GAPS);
    if (name) parts.name = packer.packText(name);
    packer.zone = zone;
  };
  return {
    copy: fitsOwnTag
      ? tagged(className, parts)
      : packer.newer('error', { class: className, hidden: names() }, parts),
    fill,
  };
}

/**
 * @param {Packer} packer
 * @param {Set<unknown>} set
 */
function openSet(packer, set) {
  const members = [...set];
  /** @type {unknown[]} */
  const items = [];
  const copy = tagged('Set', items);
  const fill = () => {
    for (let i = 0; i < members.length; i++) packer.copy(items, i, members, i, NO_PATHS);
    markPartial(packer, copy, partialValues.get(set) ?? faultAmong(packer, items));
  };
  return { copy, fill };
}

/**
 * @param {Packer} packer
 * @param {Map<unknown, unknown>} map
 * @param {Paths} paths
 */
function openMap(packer, map, paths) {
  const entries = [...map];
  /** @type {unknown[][]} */
  const pairs = [];
  const copy = tagged('Map', pairs);
  const fill = () => {
    let partial = partialValues.get(map);
    for (const [position, entry] of entries.entries()) {
      const [key, value] = entry;
      const below = typeof key === 'string' ? follow(paths, key) : NO_PATHS;
      if (typeof key === 'string' && packer.omissions.covers(key, below)) {
        if (leaveOut(packer, value)) partial ??= HAS_OMITTED;
        continue;
      }
      /** @type {unknown[]} */
      const pair = [];
      pairs.push(pair);
      packer.copy(pair, 0, entry, 0, NO_PATHS, position);
      packer.copy(pair, 1, entry, 1, below, position);
      partial ??= faultAmong(packer, pair);
    }
    markPartial(packer, copy, partial);
  };
  return { copy, fill };
}

/**
 * No trap can be set inside a Set or a Map, so one that lacks a member is a gap as a whole.
 * @param {Packer} packer
 * @param {any[]} members packed
 * @returns {string | undefined}
 */
function faultAmong(packer, members) {
  for (const member of packer.format === 3 ? members : []) {
    const packed = member?.[TAG] === 'shared' ? packer.shared[member.value] : member;
    const tag = packed?.[TAG];
    if (tag === 'omitted') return HAS_OMITTED;
    if (tag === 'unsaved') return `holds a value that ${packed.value}`;
    if (tag !== undefined && packed.partial) return packed.partial;
  }
  return undefined;
}

/**
 * @param {Packer} packer
 * @param {AnyObject} copy a tagged one
 * @param {string | undefined} fault
 */
function markPartial(packer, copy, fault) {
  if (fault === undefined) return copy;
  packer.noteChange();
  if (packer.zone === ERROR || packer.encoding) return copy;
  packer.need(3);
  return Object.assign(copy, { partial: fault });
}

/**
 * @param {Packer} packer
 * @param {object} object
 * @param {string} name
 * @param {Codec} codec
 * @param {Paths} paths
 */
function openEncoded(packer, object, name, codec, paths) {
  const data = askCodec(name, () => codec.encode(object));
  const copy = packer.newer('codec', { name }, null);
  const [zone, outer] = [packer.zone, packer.encoding];
  const encoding = { enclosing: new Set(outer?.enclosing).add(object), isAltered: false };
  packer.encoding = encoding;
  if (isError(object)) packer.zone = ERROR;
  try {
    packer.put(copy, 'value', data, 'encoded', paths);
  } finally {
    [packer.zone, packer.encoding] = [zone, outer];
  }
  if (!encoding.isAltered) return { copy: markPartial(packer, copy, partialValues.get(object)) };
  packer.noteChange();
  if (zone === DATA && !packer.omissions.marksGaps) return { copy };
  // `decode` might refuse data with parts missing, and a saved failure must always load.
  if (zone !== DATA && !isError(object) && !outer) throw new Unfit(HAS_OMITTED);
  return { copy: markPartial(packer, copy, HAS_OMITTED) };
}

/**
 * @param {Packer} packer
 * @param {unknown} value
 */
function packScalar(packer, value) {
  /** @type {unknown[]} */
  const box = [];
  packer.put(box, 0, value, 0, NO_PATHS);
  return box[0];
}

module.exports = { open };
