'use strict';

const { Unfit } = require('../../lineage/refusals.js');
const { recordOf } = require('../../model/record.js');
const { extract } = require('../../reading/fields.js');
const { isMap, isSet } = require('../../support/host.js');
const { isError, isObject, isPlain, putField } = require('../../support/values.js');
const {
  HAS_OMITTED,
  NO_GAPS,
  SYMBOL_KEY,
  gapsIn,
  partialValues,
  state,
} = require('../gaps/gaps.js');
const { partsOf, withoutException } = require('../values/error-parts.js');
const { MAX_NESTING, TAG, countItems, isJsonScalar, plainTagOf } = require('../values/format.js');
const { escapeName, escapeText, needsEscapes } = require('../values/text.js');
const { REMEDY, askCodec, jsonOf, kindOf, quotedTextOf, tagged, textOf } = require('./leaves.js');
const { NO_PATHS, follow } = require('./paths.js');
const { BLANK } = require('./secrets.js');

/** @import { AnyObject } from '../../support/values.js' */
/** @import { Gap, Gaps } from '../gaps/gaps.js' */
/** @import { Codec, SavingOptions } from '../options.js' */
/** @import { Omissions } from './omissions.js' */
/** @import { Paths } from './paths.js' */
/** @import { Roster } from './roster.js' */
/** @typedef {{ copy: unknown, fill?: () => unknown }} Opened a copy, and what puts its contents in */

/**
 * Where an object was first put, so that it can move to `shared` when it is met again.
 * @typedef {object} Place
 * @property {AnyObject} holder
 * @property {string | number} slot
 * @property {number} zone
 * @property {number | undefined} position in `shared`
 */

// The zones that a value can be in. Each may alter a value more than the one before.
/** Fields and arguments, which are exact. What cannot travel is refused, or under `lossy` is a gap. */
const DATA = 0;
/** Data that only came along. What cannot travel is a gap, and so is a text with a secret in it. */
const BAGGAGE = 1;
/** Inside an error. What cannot travel leaves a note, and secrets are blanked. */
const ERROR = 2;

const { propertyIsEnumerable } = Object.prototype;

/** Copies values into the JSON that a snapshot holds them as, or throws why it cannot. */
class Packer {
  /**
   * The objects that were met more than once.
   * @type {any[]}
   */
  shared = [];
  /** The oldest format that has all that was written. */
  format = 1;
  /**
   * The keys that lead from the step to the current value.
   * @type {PropertyKey[]}
   */
  trail = [];
  /** @type {Map<unknown, Place>} */
  #places = new Map();
  #zone = DATA;
  /** Whether any copy outside `DATA` differs from its original. */
  #hasAltered = false;
  /**
   * Inside what a codec gave: the objects that enclose the current value, and whether something was
   * left out or blanked. That data is a tree of its own, so that it is complete when it is decoded.
   * @type {{ enclosing: Set<unknown>, isAltered: boolean } | undefined}
   */
  #encoding;
  #roster;
  #options;
  #omissions;

  /**
   * @param {Roster} roster takes the instances that values hold
   * @param {SavingOptions} options
   * @param {Omissions} omissions
   */
  constructor(roster, options, omissions) {
    this.#roster = roster;
    this.#options = options;
    this.#omissions = omissions;
    omissions.written = this.#places;
  }

  /**
   * Names the part of a step that comes next.
   * @param {number} zone
   * @param {PropertyKey[]} trail
   */
  start(zone, ...trail) {
    this.#zone = zone;
    this.trail = trail;
    return this;
  }

  /** @param {number} format */
  need(format) {
    if (format > this.format) this.format = format;
  }

  /**
   * Packs named values of a step.
   * @param {AnyObject} source
   * @param {PropertyKey[]} keys
   * @param {Paths} paths
   * @param {Gaps} [gaps] that it has had since it was restored
   * @param {boolean} [isWhole] those are all its own keys, and they are enumerable
   */
  packFields(source, keys, paths, gaps = NO_GAPS, isWhole = false) {
    const clone = isWhole && gaps.size === 0 ? this.#cloneOf(source, keys) : undefined;
    return this.#fillObject(clone ?? {}, clone ?? source, keys, paths, gaps);
  }

  /**
   * Packs `source[key]` as `holder[key]`. The paths of `omit` start at that value.
   * @param {AnyObject} holder
   * @param {AnyObject} source
   * @param {string | number} key
   * @param {Paths} [paths]
   */
  packValue(holder, source, key, paths = this.#omissions.paths) {
    this.#copy(holder, key, source, key, paths);
  }

  /** @param {string} name */
  packName(name) {
    const escaped = escapeName(name);
    if (escaped !== name) this.need(3);
    return escaped;
  }

  /**
   * The mark of a value that is not there.
   * @param {Pick<Gap, 'fault' | 'isHidden'>} gap
   */
  packGap({ fault, isHidden }) {
    this.need(3);
    this.#noteChange();
    const mark = fault === undefined ? { [TAG]: 'omitted' } : tagged('unsaved', printable(fault));
    return isHidden ? { ...mark, hidden: true } : mark;
  }

  /** @param {unknown} object */
  codecOf(object) {
    for (const entry of this.#options.codecs) {
      const [name, codec] = entry;
      if (askCodec(name, () => codec.is(object))) return entry;
    }
    return undefined;
  }

  /** `decode` could make nothing of a gap or a note, so a codec's data travels whole or not at all. */
  get isLenient() {
    return (this.#options.isLossy || this.#zone !== DATA) && this.#encoding === undefined;
  }

  #noteChange() {
    this.#hasAltered ||= this.#zone !== DATA;
    if (this.#encoding) this.#encoding.isAltered = true;
  }

  /**
   * Packs `source[key]` as `holder[slot]`.
   * @param {AnyObject} holder
   * @param {string | number} slot
   * @param {AnyObject} source
   * @param {string | number} key
   * @param {Paths} paths
   * @param {string | number} [label] what a refusal calls the key
   */
  #copy(holder, slot, source, key, paths, label = key) {
    if (!this.isLenient) return this.#put(holder, slot, source[key], label, paths);
    const depth = this.trail.length;
    const zone = this.#zone;
    let value;
    try {
      this.#put(holder, slot, (value = source[key]), label, paths);
    } catch (thrown) {
      this.trail.length = depth;
      this.#zone = zone;
      this.#omissions.search(value, paths, zone === ERROR);
      const fault = thrown instanceof Unfit ? thrown.fault : 'could not be read';
      this.#noteChange();
      const mark =
        zone === ERROR
          ? `[not saved: it ${printable(fault)}]`
          : this.packGap({ fault, isHidden: isHiddenIn(source, key) });
      putField(holder, slot, mark);
    }
  }

  /**
   * @param {AnyObject} holder
   * @param {string | number} slot
   * @param {unknown} value
   * @param {string | number} label
   * @param {Paths} paths
   */
  #put(holder, slot, value, label, paths) {
    if (this.#zone !== DATA && !this.#omissions.isEmpty && !this.#options.refNames.has(value)) {
      const censored = this.#censor(value);
      if (!Object.is(censored, value)) {
        this.#noteChange();
        const isGap = this.#zone === BAGGAGE && !this.#encoding;
        return putField(holder, slot, isGap ? this.packGap(OMITTED) : this.#packText(censored));
      }
    }
    if (typeof value === 'string') return putField(holder, slot, this.#packText(value));
    if (isJsonScalar(value)) return putField(holder, slot, value);
    this.trail.push(label);
    const name = this.#options.refNames.get(value);
    if (name !== undefined) putField(holder, slot, this.#newer('ref', {}, name));
    else if (isObject(value) || typeof value === 'symbol')
      this.#putObject(holder, slot, value, paths);
    else putField(holder, slot, packPrimitive(value));
    this.trail.pop();
  }

  /**
   * @param {unknown} value
   * @returns {any} `value`, or the text that takes its place
   */
  #censor(value) {
    const omissions = this.#omissions;
    if (this.#zone === BAGGAGE) return omissions.isGivenAwayBy(value) ? BLANK : value;
    const censored = omissions.censor(value);
    const quoted = censored === value && isObject(value) ? quotedTextOf(value) : undefined;
    return omissions.isGivenAwayBy(quoted) ? omissions.censor(quoted) : censored;
  }

  /** @param {string} text */
  #packText(text) {
    if (!needsEscapes(text)) return text;
    this.need(3);
    return tagged('text', escapeText(text));
  }

  /**
   * The copy is put in its place before it is filled, because what it holds may lead back to it.
   * @param {AnyObject} holder
   * @param {string | number} slot
   * @param {any} given anything that has an identity
   * @param {Paths} route the paths that have led here
   */
  #putObject(holder, slot, given, route) {
    const encoding = this.#encoding;
    let record = isPlain(given) ? undefined : recordOf(given);
    /** @type {any} */
    const object = record ? withoutException(given) : given;
    if (object !== given) record = recordOf(object);
    const place = encoding ? undefined : this.#places.get(object);
    const paths = this.#omissions.pathsTo(object, route, place !== undefined);
    // A copy that may have been altered does not do where less is allowed.
    if (place !== undefined && !(this.#hasAltered && place.zone > this.#zone))
      return putField(holder, slot, tagged('shared', this.#share(place)));
    const position = record && this.#positionOf(object, paths);
    if (position !== undefined) return putField(holder, slot, tagged('instance', position));
    if (encoding?.enclosing.has(object))
      throw new Unfit('holds itself, which a codec cannot carry');
    if (this.trail.length > MAX_NESTING)
      throw new Unfit(`is nested more than ${MAX_NESTING} levels deep`);

    const { copy, fill } = this.#open(record && !isError(object) ? extract(object) : object, paths);
    putField(holder, slot, copy);
    if (encoding) encoding.enclosing.add(object);
    else if (isObject(copy))
      this.#places.set(object, { holder, slot, zone: this.#zone, position: undefined });
    fill?.();
    encoding?.enclosing.delete(object);
  }

  /**
   * The position in `steps` of an instance. In an error, one that could not be restored has none,
   * and travels as a plain object or as an error.
   * @param {AnyObject} instance
   * @param {Paths} paths
   */
  #positionOf(instance, paths) {
    const isInError = this.#zone === ERROR;
    if (isInError && isError(instance) && !recordOf(instance)?.details?.subject) return undefined;
    if (this.#encoding) throw new Unfit('is an instance, which a codec cannot carry');
    const obstacle = this.isLenient ? this.#roster.obstacleTo(instance) : undefined;
    if (obstacle === undefined) return this.#roster.add(instance, this.#zone !== DATA, paths);
    if (!isInError) throw new Unfit(`is an instance, and ${obstacle}`);
    this.#noteChange();
    return undefined;
  }

  /**
   * The position in `shared` of an object that was met before.
   * @param {Place} place
   */
  #share(place) {
    if (place.position === undefined) {
      place.position = this.shared.push(place.holder[place.slot]) - 1;
      putField(place.holder, place.slot, tagged('shared', place.position));
    }
    return place.position;
  }

  /**
   * @param {any} object
   * @param {Paths} paths
   * @returns {Opened}
   */
  #open(object, paths) {
    const plainTag = plainTagOf(object);
    if (plainTag !== undefined) return this.#openObject(object, plainTag, paths);
    if (Array.isArray(object) && Array.isArray(Object.getPrototypeOf(object)))
      return this.#openArray(object, paths);
    const codec = this.codecOf(object);
    if (codec !== undefined) return this.#openEncoded(object, ...codec, paths);
    if (typeof object !== 'object') throw new Unfit(`is a ${typeof object}`, { remedy: REMEDY });
    if (isError(object)) return this.#openError(object, paths);

    const kind = kindOf(object);
    if (kind instanceof Unfit) {
      const json = this.#zone === ERROR && this.isLenient ? jsonOf(object) : undefined;
      if (json === undefined) throw kind;
      this.#noteChange();
      this.#omissions.search(object, paths, true);
      return isObject(json) ? this.#open(json, paths) : { copy: this.#packScalar(json) };
    }
    if (kind === 'box') return { copy: this.#packScalar(object.valueOf()) };
    if (isSet(object)) return this.#openSet(object);
    if (isMap(object)) return this.#openMap(object, paths);
    return { copy: tagged(kind, this.#packText(textOf(kind, object))) };
  }

  /**
   * A shallow copy, to be packed in place. That is several times faster than adding key by key.
   * @param {object} source
   * @param {PropertyKey[]} keys
   * @returns {AnyObject | undefined}
   */
  #cloneOf(source, keys) {
    if (this.#zone !== DATA) return undefined;
    for (const key of keys)
      if (typeof key !== 'string' || escapeName(key) !== key) return undefined;
    try {
      return { ...source };
    } catch {
      // Reading key by key will tell which getter it was.
      return undefined;
    }
  }

  /** @param {unknown} value */
  #packScalar(value) {
    /** @type {unknown[]} */
    const box = [];
    this.#put(box, 0, value, 0, NO_PATHS);
    return box[0];
  }

  /**
   * @param {AnyObject} object
   * @param {'object' | 'dictionary'} tag
   * @param {Paths} paths
   */
  #openObject(object, tag, paths) {
    const gaps = gapsIn(object);
    const all = Reflect.ownKeys(object);
    /** @type {PropertyKey[]} */
    let keys = Object.keys(object);
    let partial = state.hasGaps ? partialValues.get(object) : undefined;
    const hasOddKeys = keys.length < all.length;
    if (hasOddKeys) {
      const { names } = this.#omissions;
      if (this.#zone === ERROR && this.isLenient) this.#noteChange();
      else if (!this.isLenient) keys = all;
      else {
        keys = all.filter((key) => typeof key === 'string' || names.has(key));
        if (keys.length < all.length) partial = 'has a symbol among its keys';
      }
    }
    const clone = hasOddKeys || gaps.size > 0 ? undefined : this.#cloneOf(object, keys);
    const copy = clone ?? {};
    const isBare = tag === 'object' && !Object.hasOwn(object, TAG) && !gaps.has(TAG) && !partial;
    return {
      copy: isBare ? copy : this.#markPartial(tagged(tag, copy), partial),
      fill: () => this.#fillObject(copy, clone ?? object, keys, paths, gaps, hasOddKeys),
    };
  }

  /**
   * @param {unknown[]} array
   * @param {Paths} paths
   */
  #openArray(array, paths) {
    const keys = Object.keys(array);
    const { length } = array;
    if (countItems(keys) !== length) throw new Unfit('is an array with holes');
    const gaps = gapsIn(array);
    const omissions = this.#omissions;
    const isKept = (/** @type {string} */ key) => omissions.marksGaps || !omissions.names.has(key);
    const named = [...keys.slice(length).filter(isKept), ...gaps.keys()];
    if (named.every((key) => gaps.has(key) && Number(key) < length)) {
      if (keys.length > length) omissions.leaveUnmarked();
      /** @type {unknown[]} */
      const items = [];
      return { copy: items, fill: () => this.#fillArray(items, array, length, paths, gaps) };
    }
    const properties = {};
    const fill = () => {
      this.#fillArray(properties, array, length, paths, gaps);
      const others = new Map([...gaps].filter(([key]) => !(Number(key) < length)));
      this.#fillObject(properties, array, keys.slice(length), paths, others);
    };
    return { copy: this.#newer('array', {}, properties), fill };
  }

  /**
   * @param {AnyObject} error
   * @param {Paths} paths
   */
  #openError(error, paths) {
    const { className, keys, hidden, fitsOwnTag } = partsOf(error);
    const parts = {};
    const isShown = (/** @type {string} */ key) =>
      !this.#omissions.leavesOut(error, key, NO_PATHS, true);
    const names = () => hidden.filter(isShown).map((name) => this.packName(name));
    const fill = () => {
      const zone = this.#zone;
      this.#zone = ERROR;
      this.#fillObject(parts, error, keys, [...paths, ...this.#omissions.paths], NO_GAPS);
      this.#zone = zone;
    };
    return {
      copy: fitsOwnTag
        ? tagged(className, parts)
        : this.#newer('error', { class: className, hidden: names() }, parts),
      fill,
    };
  }

  /** @param {Set<unknown>} set */
  #openSet(set) {
    const members = [...set];
    /** @type {unknown[]} */
    const items = [];
    const copy = tagged('Set', items);
    const fill = () => {
      for (let i = 0; i < members.length; i++) this.#copy(items, i, members, i, NO_PATHS);
      this.#markPartial(copy, partialValues.get(set) ?? this.#faultAmong(items));
    };
    return { copy, fill };
  }

  /**
   * @param {Map<unknown, unknown>} map
   * @param {Paths} paths
   */
  #openMap(map, paths) {
    const entries = [...map];
    /** @type {unknown[][]} */
    const pairs = [];
    const copy = tagged('Map', pairs);
    const fill = () => {
      let partial = partialValues.get(map);
      for (const [position, entry] of entries.entries()) {
        const [key, value] = entry;
        const below = typeof key === 'string' ? follow(paths, key) : NO_PATHS;
        if (typeof key === 'string' && this.#omissions.covers(key, below)) {
          if (this.#leaveOut(value)) partial ??= HAS_OMITTED;
          continue;
        }
        /** @type {unknown[]} */
        const pair = [];
        pairs.push(pair);
        this.#copy(pair, 0, entry, 0, NO_PATHS, position);
        this.#copy(pair, 1, entry, 1, below, position);
        partial ??= this.#faultAmong(pair);
      }
      this.#markPartial(copy, partial);
    };
    return { copy, fill };
  }

  /**
   * No trap can be set inside a Set or a Map, so one that lacks a member is a gap as a whole.
   * @param {any[]} members packed
   * @returns {string | undefined}
   */
  #faultAmong(members) {
    for (const member of this.format === 3 ? members : []) {
      const packed = member?.[TAG] === 'shared' ? this.shared[member.value] : member;
      const tag = packed?.[TAG];
      if (tag === 'omitted') return HAS_OMITTED;
      if (tag === 'unsaved') return `holds a value that ${packed.value}`;
      if (tag !== undefined && packed.partial) return packed.partial;
    }
    return undefined;
  }

  /**
   * @param {AnyObject} copy a tagged one
   * @param {string | undefined} fault
   */
  #markPartial(copy, fault) {
    if (fault === undefined || this.#zone === ERROR || this.#encoding) return copy;
    this.need(3);
    this.#noteChange();
    return Object.assign(copy, { partial: fault });
  }

  /**
   * @param {object} object
   * @param {string} name
   * @param {Codec} codec
   * @param {Paths} paths
   */
  #openEncoded(object, name, codec, paths) {
    const data = askCodec(name, () => codec.encode(object));
    const copy = this.#newer('codec', { name }, null);
    const [zone, outer] = [this.#zone, this.#encoding];
    const encoding = { enclosing: new Set(outer?.enclosing).add(object), isAltered: false };
    this.#encoding = encoding;
    if (isError(object)) this.#zone = ERROR;
    try {
      this.#put(copy, 'value', data, 'encoded', paths);
    } finally {
      [this.#zone, this.#encoding] = [zone, outer];
    }
    if (!encoding.isAltered) return { copy: this.#markPartial(copy, partialValues.get(object)) };
    this.#noteChange();
    if (zone === DATA && !this.#omissions.marksGaps) return { copy };
    // `decode` may refuse what is left, and a failure has to load.
    if (zone !== DATA && !isError(object) && !outer) throw new Unfit(HAS_OMITTED);
    return { copy: this.#markPartial(copy, HAS_OMITTED) };
  }

  /**
   * Notes an omitted value, and tells whether it leaves a mark.
   * @param {unknown} value
   */
  #leaveOut(value) {
    const omissions = this.#omissions;
    omissions.add(value);
    this.#noteChange();
    if (!omissions.marksGaps && this.#zone !== ERROR) omissions.leaveUnmarked();
    return omissions.marksGaps && this.#zone !== ERROR && !this.#encoding;
  }

  /**
   * What stands in place of the omitted `source[key]`, if anything.
   * @param {AnyObject} source
   * @param {PropertyKey} key
   */
  #packOmitted(source, key) {
    let value = null;
    try {
      value = source[key];
    } catch {
      // That may be why it is omitted.
    }
    if (!this.#leaveOut(value) || typeof key === 'symbol') return undefined;
    if (value === undefined && !isHiddenIn(source, key)) return packPrimitive(value);
    return this.packGap({ fault: undefined, isHidden: isHiddenIn(source, key) });
  }

  /**
   * @param {AnyObject} copy
   * @param {AnyObject} source
   * @param {PropertyKey[]} keys
   * @param {Paths} paths
   * @param {Gaps} gaps
   * @param {boolean} [mayBeHidden] some key is not enumerable, which the copy cannot say
   */
  #fillObject(copy, source, keys, paths, gaps, mayBeHidden = false) {
    const omissions = this.#omissions;
    const isInError = this.#zone === ERROR;
    for (const key of keys) {
      if (gaps.size > 0 && isWholly(gaps.get(/** @type {string} */ (key)))) continue;
      const below = follow(paths, key);
      if (!omissions.isEmpty && omissions.leavesOut(source, key, below, isInError)) {
        const mark = this.#packOmitted(source, key);
        if (mark) putField(copy, this.packName(String(key)), mark);
        else if (copy === source) delete copy[key];
      } else if (copy === source && typeof key === 'string') {
        if (!standsForItself(copy[key])) this.#copy(copy, key, copy, key, below);
      } else if (typeof key !== 'string' || (mayBeHidden && isHiddenIn(source, key))) {
        const fault = isHiddenIn(source, key) && mayBeHidden ? 'is not enumerable' : SYMBOL_KEY;
        if (!this.isLenient) throw new Unfit(fault, { key });
        putField(copy, this.packName(String(key)), this.packGap({ fault, isHidden: true }));
      } else {
        const name = isInError && omissions.isGivenAwayBy(key) ? omissions.censor(key) : key;
        this.#copy(copy, this.packName(String(name)), source, key, below);
      }
    }
    for (const [key, gap] of isInError || this.#encoding ? NO_GAPS : gaps)
      if (isWholly(gap) || !keys.includes(key))
        putField(copy, this.packName(key), this.packGap(gap));
    return copy;
  }

  /**
   * @param {AnyObject} copy
   * @param {unknown[]} source
   * @param {number} length
   * @param {Paths} paths
   * @param {Gaps} gaps
   */
  #fillArray(copy, source, length, paths, gaps) {
    for (let i = 0; i < length; i++) {
      const gap = gaps.size > 0 && this.#zone !== ERROR ? gaps.get(String(i)) : undefined;
      const below = follow(paths, i);
      if (gap && isWholly(gap) && !this.#encoding) copy[i] = this.packGap(gap);
      else if (below.length > 0 && this.#omissions.covers(i, below))
        copy[i] = this.#packOmitted(source, i) ?? packPrimitive(undefined);
      else this.#copy(copy, i, source, i, below);
    }
  }

  /**
   * A value with a tag that format 1 lacks.
   * @param {string} tag
   * @param {object} details
   * @param {unknown} value
   */
  #newer(tag, details, value) {
    this.need(2);
    return { [TAG]: tag, ...details, value };
  }
}

const OMITTED = { fault: undefined, isHidden: false };

/** @param {unknown} value */
function standsForItself(value) {
  return typeof value === 'string' ? !needsEscapes(value) : isJsonScalar(value);
}

/**
 * Whether there is nothing in a gap that would be marked as partial by itself.
 * @param {Gap | undefined} gap
 */
function isWholly(gap) {
  return gap !== undefined && !isObject(gap.value);
}

/**
 * @param {object} source
 * @param {PropertyKey} key
 */
function isHiddenIn(source, key) {
  try {
    return Object.hasOwn(source, key) && !propertyIsEnumerable.call(source, key);
  } catch {
    return false;
  }
}

/** @param {string} fault which may have the name of a class in it */
function printable(fault) {
  return needsEscapes(fault) ? escapeText(fault) : fault;
}

/** @param {unknown} value neither an object nor a symbol, nor what JSON holds */
function packPrimitive(value) {
  if (value === undefined) return { [TAG]: 'undefined' };
  return tagged(typeof value, textOf(typeof value, value));
}

module.exports = { DATA, BAGGAGE, ERROR, OMITTED, Packer };
