'use strict';

const { isDate, isMap, isSet } = require('../../support/host.js');
const { isError, isObject } = require('../../support/values.js');
const { ownRecordOf, recordOf } = require('../../model/record.js');
const { isOwnPart } = require('../format/error-parts.js');
const { isData } = require('../format/tags.js');
const { Gap } = require('../gaps/gap.js');
const { peek } = require('../../support/peek.js');
const { NO_PATHS, follow } = require('./paths.js');
const { BLANK, SHORTEST, Secrets, blank } = require('./secrets.js');

/** @import { Paths } from './paths.js' */
/** @import { OmitRules } from './rules.js' */

/** How many values to search for secrets in something that is not saved. It may be a whole server. */
const MAX_SEARCHED = 2000;
/** Ends the search of an omitted value whose getters keep creating new objects. */
const MAX_LEARNED = 1_000_000;

const NOTHING_WRITTEN = new Set();

/**
 * What one snapshot omits, and the secret values that it has found in those places.
 *
 * A value may be found to be secret after it was already written elsewhere. The snapshot is then
 * written again, in another pass that knows of it.
 */
class Omissions {
  isStale = false;
  /** Whether to mark each omitted value. Only a retry needs the marks. */
  marksGaps;
  /**
   * The objects that this pass has written, and so has looked through already.
   * @type {{ has(object: unknown): boolean }}
   */
  written = NOTHING_WRITTEN;
  #hasLeftUnmarked = false;
  #hasBeenAsked = false;
  /** @type {Set<unknown>} */
  #values = new Set();
  /** @type {Secrets | undefined} */
  #secrets;
  /**
   * The omitted values that are not yet among `#values`, and the things to look through for more.
   * @type {{ value: unknown, paths?: Paths, isInError?: boolean }[]}
   */
  #pending = [];
  /**
   * An object that a path leads through loses the same keys wherever else it is held.
   * @type {Map<object, Paths>}
   */
  #pathsByObject = new Map();

  #rules;
  #others;

  /**
   * @param {OmitRules} rules
   * @param {boolean} marksGaps
   * @param {Secrets} [others] secrets that the caller knows of
   */
  constructor(rules, marksGaps, others) {
    this.#rules = rules;
    this.#others = others;
    this.names = rules.names;
    this.paths = rules.paths;
    this.isEmpty = rules.isEmpty && others === undefined;
    this.marksGaps = marksGaps;
  }

  /**
   * Repeats `pass` until it has met no secret too late. No trap fires meanwhile.
   * @template T
   * @param {() => T} pass
   */
  untilSettled(pass) {
    for (let left = this.#rules.maxPasses; ; left--) {
      const written = peek(pass);
      if (left === 0 || !this.#needsAnotherPass()) return written;
    }
  }

  /** @param {object} record */
  textsOmittedFrom(record) {
    this.#lookThrough(record, this.paths, false, MAX_LEARNED);
    return [...this.#values].map(textOf).filter((text) => typeof text === 'string');
  }

  /**
   * @param {PropertyKey} key
   * @param {Paths} paths to which it has led
   */
  covers(key, paths) {
    return this.#rules.covers(key, paths);
  }

  /**
   * An error keeps its own parts, whatever data has the same names.
   * @param {object} holder
   * @param {PropertyKey} key
   * @param {Paths} paths to which it has led
   * @param {boolean} isInError
   */
  leavesOut(holder, key, paths, isInError) {
    return this.covers(key, paths) && !(isInError && isOwnPart(holder, key));
  }

  /**
   * All the paths that lead to `object`.
   * @param {object} object
   * @param {Paths} paths that lead to it this time
   * @param {boolean} isWritten
   */
  pathsTo(object, paths, isWritten) {
    if (this.paths.length === 0) return NO_PATHS;
    const known = this.#pathsByObject.get(object) ?? NO_PATHS;
    const added = paths.filter((node) => node.next.size > 0 && !known.includes(node));
    if (added.length === 0) return known;
    this.isStale ||= isWritten;
    const all = [...known, ...added];
    this.#pathsByObject.set(object, all);
    return all;
  }

  /** @param {unknown} value one that has been left out */
  add(value) {
    this.#pending.push({ value });
  }

  /** A value has been left out, and no mark tells of it. */
  leaveUnmarked() {
    this.#hasLeftUnmarked = true;
  }

  /** The snapshot has a failure in it. */
  expectRetry() {
    this.isStale ||= !this.marksGaps && this.#hasLeftUnmarked;
    this.marksGaps = true;
  }

  /**
   * An error may quote what is omitted from something that the snapshot does not hold at all.
   * @param {unknown} value
   * @param {Paths} [paths]
   * @param {boolean} [isInError]
   */
  search(value, paths = this.paths, isInError = false) {
    if (!this.isEmpty && isObject(value)) this.#pending.push({ value, paths, isInError });
  }

  /**
   * What an error may show of `value`.
   * @param {unknown} value
   * @returns {unknown} `value` itself, unless it is or has a secret
   */
  censor(value) {
    if (this.isEmpty) return value;
    this.#catchUp();
    this.#hasBeenAsked = true;
    if (typeof value === 'string' && value.length >= SHORTEST)
      return blank(value, [this.#secrets, this.#others]);
    if (this.#values.has(value)) return BLANK;
    const text = this.#others && !isObject(value) && isTelling(value) && String(value);
    return text && this.#others?.blank(text) === BLANK ? BLANK : value;
  }

  /**
   * Whether `value` is a text with a secret in it.
   * @param {unknown} value
   */
  isGivenAwayBy(value) {
    return typeof value === 'string' && value.length >= SHORTEST && this.censor(value) !== value;
  }

  /** Ends a pass, and tells whether another is needed. */
  #needsAnotherPass() {
    if (this.#hasBeenAsked) this.#catchUp();
    const { isStale } = this;
    this.isStale = this.#hasBeenAsked = false;
    return isStale;
  }

  #catchUp() {
    if (this.#pending.length === 0) return;
    for (const { value, paths, isInError = false } of this.#pending) {
      if (paths) this.#lookThrough(value, paths, isInError);
      else this.#learn(value);
    }
    this.#pending = [];
  }

  /**
   * @param {any} start
   * @param {Paths} startPaths
   * @param {boolean} startsInError
   * @param {number} [leftInData] how many values of plain data to search beyond the limit
   */
  #lookThrough(start, startPaths, startsInError, leftInData = 0) {
    const queue = [{ object: start, paths: startPaths, isInside: startsInError, isReached: true }];
    const seen = new Set();
    let left = MAX_SEARCHED;
    for (const { object, paths, isInside, isReached } of queue) {
      const isInError = isInside || isError(object);
      const isFree = isReached && leftInData > 0 && isDataQuietly(object);
      if (left <= 0 && !isFree) continue;
      const [keys, values] = contentsOf(object);
      for (let i = 0; i < keys.length; i++) {
        if (isFree && leftInData > 0) leftInData--;
        else if (left-- <= 0) break;
        const value = values[i];
        const below = follow(paths, keys[i]);
        if (this.leavesOut(object, keys[i], below, isInError)) this.#learn(value);
        else if (
          isObject(value) &&
          (below.length > 0 || !(seen.has(value) || this.written.has(value)))
        ) {
          seen.add(value);
          queue.push({ object: value, paths: below, isInside: isInError, isReached: isFree });
        }
      }
    }
  }

  /** @param {unknown} omitted */
  #learn(omitted) {
    if (!isObject(omitted)) return this.#remember(omitted);
    const queue = new Set([/** @type {unknown} */ (omitted)]);
    for (const value of queue) {
      this.#remember(value);
      // Do not descend into an omitted socket or the like: it leads to a whole server, not to
      // secrets.
      if (
        isObject(value) &&
        isTelling(value) &&
        (value === omitted || isData(value)) &&
        queue.size < MAX_LEARNED
      )
        for (const inner of contentsOf(value)[1]) queue.add(inner);
    }
  }

  /** @param {unknown} value */
  #remember(value) {
    if (this.#values.has(value) || !isTelling(value)) return;
    this.#values.add(value);
    this.isStale ||= this.#hasBeenAsked;
    const text = textOf(value);
    if (text) (this.#secrets ??= new Secrets()).add(text);
  }
}

/** @param {unknown} value */
function textOf(value) {
  return isObject(value) ? isDate(value) && value.toJSON() : String(value);
}

/** @param {object} object */
function isDataQuietly(object) {
  try {
    return isData(object);
  } catch {
    return false;
  }
}

/**
 * Whether a value is distinctive enough that an error which contains it would leak something.
 * @param {unknown} value
 */
function isTelling(value) {
  if (typeof value === 'string') return value !== '';
  if (typeof value === 'number' || typeof value === 'bigint')
    return String(value).length >= SHORTEST;
  try {
    // `recordOf` comes first, as it throws for a Proxy that cannot be looked at.
    if (typeof value !== 'object' || value === null || recordOf(value)) return false;
    return !isError(value) && !(value instanceof Gap);
  } catch {
    return false;
  }
}

/**
 * The keys and values of an object. For a class's instance, such as a client, that includes
 * non-enumerable keys, where it may keep a password, and runs none of its getters.
 * @param {any} object
 * @returns {[keys: PropertyKey[], values: unknown[]]}
 */
function contentsOf(object) {
  try {
    if (isMap(object)) {
      const keys = Array.from(object.keys(), (key) => (typeof key === 'string' ? key : 0));
      return [keys, [...object.values()]];
    }
    if (isSet(object)) return contentsOf([...object]);
    if (isData(object) || (ownRecordOf(object) && !isError(object)))
      return [Object.keys(object), Object.values(object)];
  } catch {
    // A getter has thrown, so the object is read without them.
  }
  try {
    if (ArrayBuffer.isView(object)) return [[], []];
    const keys = typeof object === 'function' ? Object.keys(object) : Reflect.ownKeys(object);
    return [keys, keys.map((key) => Object.getOwnPropertyDescriptor(object, key)?.value)];
  } catch {
    // A Proxy may refuse to be looked at.
    return [[], []];
  }
}

module.exports = { Omissions };
