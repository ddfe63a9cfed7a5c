'use strict';

const { Unfit, spell } = require('../../lineage/refusals.js');
const { recordOf } = require('../../model/record.js');
const { isError, isObject, isPlain, putField } = require('../../support/values.js');
const { fieldsOf } = require('../gaps/fields.js');
const { Gap, HAS_OMITTED, isFaultOfFunction } = require('../gaps/gap.js');
const { gapAt } = require('../gaps/traps.js');
const { NO_GAPS } = require('../gaps/restored.js');
const { withoutException } = require('../format/error-parts.js');
const { MAX_NESTING, TAG, isJsonScalar } = require('../format/tags.js');
const { escapeName, escapeText, needsEscapes } = require('../format/text.js');
const { fillObject } = require('./filling.js');
const { askCodec, isHiddenIn, packPrimitive, quotedTextOf, tagged } = require('./leaves.js');
const { open } = require('./opening.js');
const { BLANK } = require('../omit/secrets.js');
const { BAGGAGE, DATA, ERROR } = require('./zones.js');

/** @import { AnyObject } from '../../support/values.js' */
/** @import { RestoredGap, RestoredGaps } from '../gaps/restored.js' */
/** @import { OmitRules } from '../omit/rules.js' */
/** @import { Omissions } from '../omit/omissions.js' */
/** @import { Paths } from '../omit/paths.js' */

/**
 * @typedef {object} Codec
 * @property {(value: any) => unknown} is
 * @property {(value: any) => unknown} encode
 * @property {(data: any) => unknown} decode
 */

/**
 * @typedef {object} PackingOptions
 * @property {OmitRules} omit
 * @property {Map<string, Codec>} codecs
 * @property {Map<unknown, string>} refNames by the live value
 * @property {boolean} isLossy
 * @property {boolean} [savesHoles] of arrays
 * @property {boolean} [namesErrorsByClass] if they only inherit a built-in name
 * @property {boolean} [marksUndefined] where it is omitted, though that loses nothing
 */

/**
 * What takes the instances that values hold.
 * @typedef {object} Instances
 * @property {(instance: object) => string | undefined} obstacleTo why it cannot be saved
 * @property {(instance: object, isBaggage: boolean, paths: Paths) => number | undefined} add gives
 *   its position in `steps`, or nothing to have it saved as its fields
 */

/** @typedef {{ place: string, fault: string, isFunction: boolean }} Unsaved */

/**
 * Where an object was first put, so that it can move to `shared` when it is met again.
 * @typedef {object} Place
 * @property {AnyObject} holder
 * @property {string | number} slot
 * @property {number} zone
 * @property {number | undefined} position in `shared`
 */

/**
 * Copies values into the JSON that a snapshot holds them as, or throws why it cannot. It keeps track
 * of places and identities; `opening.js` and `filling.js` know the kinds of object.
 */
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
  zone = DATA;
  /** @type {Unsaved[]} */
  unsaved = [];
  /** Whether any copy outside `DATA` differs from its original. */
  #hasAltered = false;
  /**
   * Inside what a codec gave: the objects that enclose the current value, and whether something was
   * left out or blanked. That data is a tree of its own, so that it is complete when it is decoded.
   * @type {{ enclosing: Set<unknown>, isAltered: boolean } | undefined}
   */
  encoding;
  #roster;
  options;
  omissions;

  /**
   * @param {Instances} roster
   * @param {PackingOptions} options
   * @param {Omissions} omissions
   */
  constructor(roster, options, omissions) {
    this.#roster = roster;
    this.options = options;
    this.omissions = omissions;
    omissions.written = this.#places;
  }

  /**
   * Names the part of a step that comes next.
   * @param {number} zone
   * @param {PropertyKey[]} trail
   */
  start(zone, ...trail) {
    this.zone = zone;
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
   * @param {RestoredGaps} [gaps] that it has had since it was restored
   */
  packFields(source, keys, paths, gaps = NO_GAPS) {
    return fillObject(this, {}, source, keys, paths, gaps);
  }

  /**
   * Packs `source[key]` as `holder[key]`. The paths of `omit` start at that value.
   * @param {AnyObject} holder
   * @param {AnyObject} source
   * @param {string | number} key
   * @param {Paths} [paths]
   */
  packValue(holder, source, key, paths = this.omissions.paths) {
    this.copy(holder, key, source, key, paths);
  }

  /** @param {string} name */
  packName(name) {
    const escaped = escapeName(name);
    if (escaped !== name) this.need(3);
    return escaped;
  }

  /**
   * The mark of a value that is not there.
   * @param {Pick<RestoredGap, 'fault' | 'isHidden'>} gap
   */
  packGap({ fault, isHidden }) {
    this.need(3);
    this.noteChange();
    const mark = fault === undefined ? { [TAG]: 'omitted' } : tagged('unsaved', printable(fault));
    return isHidden ? { ...mark, hidden: true } : mark;
  }

  /** @param {unknown} object */
  codecOf(object) {
    for (const entry of this.options.codecs) {
      const [name, codec] = entry;
      if (askCodec(name, () => codec.is(object))) return entry;
    }
    return undefined;
  }

  /** A codec cannot decode a gap or a note, so its data is saved whole or not at all. */
  get isLenient() {
    return (this.options.isLossy || this.zone !== DATA) && this.encoding === undefined;
  }

  /**
   * @param {string} fault
   * @param {PropertyKey[]} keys that lead on from the current value
   */
  noteUnsaved(fault, ...keys) {
    if (this.zone !== DATA) return;
    const place = spell([...this.trail, ...keys]);
    this.unsaved.push({ place, fault, isFunction: isFaultOfFunction(fault) });
  }

  /**
   * What stands for a value that was missing already.
   * @param {Gap} gap
   */
  packAgain(gap) {
    const { fault } = gap;
    if (this.encoding) throw new Unfit(fault ? `holds a value that ${fault}` : HAS_OMITTED);
    if (this.zone !== ERROR) return this.packGap(gap);
    this.noteChange();
    return fault === undefined ? BLANK : `[not saved: it ${printable(fault)}]`;
  }

  noteChange() {
    this.#hasAltered ||= this.zone !== DATA;
    if (this.encoding) this.encoding.isAltered = true;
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
  copy(holder, slot, source, key, paths, label = key) {
    if (!this.isLenient) return this.put(holder, slot, read(source, key), label, paths);
    const depth = this.trail.length;
    const zone = this.zone;
    let value;
    try {
      this.put(holder, slot, (value = read(source, key)), label, paths);
    } catch (thrown) {
      this.trail.length = depth;
      this.zone = zone;
      this.omissions.search(value, paths, zone === ERROR);
      const fault = thrown instanceof Unfit ? thrown.fault : 'could not be read';
      this.noteChange();
      this.noteUnsaved(fault, label);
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
  put(holder, slot, value, label, paths) {
    if (value instanceof Gap) {
      const hasRest = isObject(value.value) && this.zone !== ERROR && !this.encoding;
      if (!hasRest) return putField(holder, slot, this.packAgain(value));
      value = value.value;
    }
    const isScalar = isJsonScalar(value);
    // No scalar is a ref, and looking up a text would hash all of it.
    const ref = isScalar ? undefined : this.options.refNames.get(value);
    if (this.zone !== DATA && !this.omissions.isEmpty && ref === undefined) {
      const censored = this.#censor(value);
      if (!Object.is(censored, value)) {
        this.noteChange();
        const isGap = this.zone === BAGGAGE && !this.encoding;
        return putField(holder, slot, isGap ? this.packGap(OMITTED) : this.packText(censored));
      }
    }
    if (typeof value === 'string') return putField(holder, slot, this.packText(value));
    if (isScalar) return putField(holder, slot, value);
    this.trail.push(label);
    if (ref !== undefined) putField(holder, slot, this.newer('ref', {}, ref));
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
    const omissions = this.omissions;
    if (this.zone === BAGGAGE) return omissions.isGivenAwayBy(value) ? BLANK : value;
    const censored = omissions.censor(value);
    const quoted = censored === value && isObject(value) ? quotedTextOf(value) : undefined;
    return omissions.isGivenAwayBy(quoted) ? omissions.censor(quoted) : censored;
  }

  /** @param {string} text */
  packText(text) {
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
    const encoding = this.encoding;
    let record = isPlain(given) ? undefined : recordOf(given);
    /** @type {any} */
    const object = record ? withoutException(given) : given;
    if (object !== given) record = recordOf(object);
    const place = encoding ? undefined : this.#places.get(object);
    const paths = this.omissions.pathsTo(object, route, place !== undefined);
    // A copy from a more lenient zone may have been altered, so a stricter zone cannot share it.
    if (place !== undefined && !(this.#hasAltered && place.zone > this.zone))
      return putField(holder, slot, tagged('shared', this.#share(place)));
    const position = record && this.#positionOf(object, paths);
    if (position !== undefined) return putField(holder, slot, tagged('instance', position));
    if (encoding?.enclosing.has(object))
      throw new Unfit('holds itself, which a codec cannot carry');
    if (this.trail.length > MAX_NESTING)
      throw new Unfit(`is nested more than ${MAX_NESTING} levels deep`);

    const { copy, fill } = open(
      this,
      record && !isError(object) ? fieldsOf(object) : object,
      paths,
    );
    putField(holder, slot, copy);
    if (encoding) encoding.enclosing.add(object);
    else if (isObject(copy))
      this.#places.set(object, { holder, slot, zone: this.zone, position: undefined });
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
    const isInError = this.zone === ERROR;
    if (isInError && isError(instance) && !recordOf(instance)?.details?.subject) return undefined;
    if (this.encoding) throw new Unfit('is an instance, which a codec cannot carry');
    const obstacle = this.isLenient ? this.#roster.obstacleTo(instance) : undefined;
    if (obstacle === undefined) return this.#roster.add(instance, this.zone !== DATA, paths);
    if (!isInError) throw new Unfit(`is an instance, and ${obstacle}`);
    this.noteChange();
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
   * A value with a tag that format 1 lacks.
   * @param {string} tag
   * @param {object} details
   * @param {unknown} value
   */
  newer(tag, details, value) {
    this.need(2);
    return { [TAG]: tag, ...details, value };
  }
}

/**
 * @param {AnyObject} source
 * @param {string | number} key
 * @returns {unknown} the Gap, if there is a trap
 */
function read(source, key) {
  const value = source[key];
  return value === undefined ? gapAt(source, key) : value;
}

const OMITTED = { fault: undefined, isHidden: false };

/** @param {string} fault which may have the name of a class in it */
function printable(fault) {
  return needsEscapes(fault) ? escapeText(fault) : fault;
}

module.exports = { OMITTED, Packer };
