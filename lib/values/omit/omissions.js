'use strict';

const { peek } = require('../../support/peek.js');
const { isObject } = require('../../support/values.js');
const { Credentials } = require('./credentials.js');
const { NO_PATHS } = require('./paths.js');
const { isDistinctive, omittedIn, secretTextOf, distinctivePartsOf } = require('./search.js');
const { BLANK, SHORTEST, Secrets, blankRanges } = require('./secrets.js');

/** @import { Paths } from './paths.js' */
/** @import { OmitRules } from './rules.js' */

const NOTHING_WRITTEN = new Set();

/**
 * The secrets that one snapshot, or one piece of a log, has found so far.
 *
 * A value may be found to be secret after it was already written elsewhere. Everything is then
 * written again, in another pass that knows of it.
 */
class Omissions {
  /**
   * The objects that this pass has written, and so has looked through already.
   * @type {{ has(object: unknown): boolean }}
   */
  written = NOTHING_WRITTEN;
  #isStale = false;
  #hasLeftUnmarked = false;
  #hasBeenAsked = false;
  /**
   * The omitted values and their parts, once an error has asked for them.
   * @type {{ values: Set<unknown>, texts: Secrets } | undefined}
   */
  #known;
  /**
   * Work for `#catchUp`: omitted values to remember or, if they have `paths`, objects to search for
   * omitted values.
   * @type {{ value: any, paths?: Paths, isInError?: boolean }[]}
   */
  #pending = [];
  /**
   * The `omit` paths that have reached each object. If `user.password` is omitted, the user object
   * loses that key wherever else it is held too.
   * @type {Map<object, Paths> | undefined}
   */
  #pathsByObject;
  /** @type {Credentials | undefined} */
  #credentials;
  #others;

  /**
   * @param {OmitRules} rules
   * @param {boolean} marksGaps
   * @param {Secrets} [others] secrets that the caller knows of
   */
  constructor(rules, marksGaps, others) {
    this.rules = rules;
    /** Whether to mark each omitted value. Only a retry needs the marks. */
    this.marksGaps = marksGaps;
    this.#others = others;
  }

  /** The credentials found in errors. They are blanked only inside errors. */
  get credentials() {
    return (this.#credentials ??= new Credentials());
  }

  /**
   * Repeats `pass` until it finds no secret after having written it. No trap fires meanwhile.
   * @template T
   * @param {() => T} pass
   */
  untilSettled(pass) {
    return peek(() => {
      for (let left = this.rules.maxPasses; ; left--) {
        const written = pass();
        if (left === 0 || !this.#needsAnotherPass()) return written;
      }
    });
  }

  /**
   * All the paths that lead to `object`.
   * @param {object} object
   * @param {Paths} paths that lead to it this time
   * @param {boolean} isWritten
   */
  pathsTo(object, paths, isWritten) {
    if (this.rules.paths.length === 0) return NO_PATHS;
    const known = this.#pathsByObject?.get(object) ?? NO_PATHS;
    const added = paths.filter((node) => node.next.size > 0 && !known.includes(node));
    if (added.length === 0) return known;
    this.#isStale ||= isWritten;
    const all = [...known, ...added];
    (this.#pathsByObject ??= new Map()).set(object, all);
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

  /**
   * Notes that the snapshot has a failure, which may be retried. Omitted values then need marks.
   */
  expectRetry() {
    this.#isStale ||= !this.marksGaps && this.#hasLeftUnmarked;
    this.marksGaps = true;
  }

  /**
   * Searches a value that is not saved at all, because an error may still quote a secret from it.
   * @param {unknown} value
   * @param {Paths} [paths]
   * @param {boolean} [isInError]
   */
  search(value, paths = this.rules.paths, isInError = false) {
    if (!isObject(value)) return;
    if (isInError) this.credentials.search(value);
    if (!this.rules.isEmpty) this.#pending.push({ value, paths, isInError });
  }

  /**
   * What an error may show of `value`.
   * @param {unknown} value
   * @returns {unknown} `value` itself, unless it is or has a secret
   */
  censor(value) {
    if (this.#ask()?.values.has(value)) return BLANK;
    if (typeof value === 'string')
      return blankRanges(value, [...this.#omittedIn(value), ...this.credentials.rangesIn(value)]);
    if (this.#others === undefined || isObject(value) || !isDistinctive(value)) return value;
    return this.#others.blank(String(value)) === BLANK ? BLANK : value;
  }

  /**
   * Like `censor`, for the key of a property. A short key is kept even if it equals an omitted
   * value.
   * @param {string} key
   */
  censorKey(key) {
    return key.length < SHORTEST ? key : String(this.censor(key));
  }

  /**
   * Whether `value` is a text with an omitted one in it.
   * @param {unknown} value
   */
  isGivenAwayBy(value) {
    if (typeof value !== 'string' || value.length < SHORTEST) return false;
    return blankRanges(value, this.#omittedIn(value)) !== value;
  }

  /** @param {string} text */
  #omittedIn(text) {
    return [...(this.#ask()?.texts.rangesIn(text) ?? []), ...(this.#others?.rangesIn(text) ?? [])];
  }

  #ask() {
    this.#catchUp();
    this.#hasBeenAsked = true;
    return this.#known;
  }

  /** Ends a pass. */
  #needsAnotherPass() {
    if (this.#hasBeenAsked) this.#catchUp();
    const isStale = this.#credentials?.endPass() || this.#isStale;
    this.#isStale = this.#hasBeenAsked = false;
    return isStale;
  }

  #catchUp() {
    if (this.#pending.length === 0) return;
    for (const { value, paths, isInError } of this.#pending.splice(0)) {
      const omitted = paths
        ? omittedIn(value, this.rules, { paths, isInError, searched: this.written })
        : [value];
      for (const whole of omitted)
        for (const part of distinctivePartsOf(whole)) this.#remember(part);
    }
  }

  /** @param {unknown} value */
  #remember(value) {
    const { values, texts } = (this.#known ??= { values: new Set(), texts: new Secrets() });
    if (values.has(value)) return;
    values.add(value);
    this.#isStale ||= this.#hasBeenAsked;
    const text = secretTextOf(value);
    if (text !== undefined && text.length >= SHORTEST) texts.add(text);
  }
}

module.exports = { Omissions };
