'use strict';

const { spell } = require('../../lineage/messages.js');
const { isObject } = require('../../support/values.js');
const { TAG } = require('../format/tags.js');
const { HAS_OMITTED, isFaultOfFunction } = require('../gaps/gap.js');
const { gapAt } = require('../gaps/traps.js');
const { quotedTextOf } = require('../omit/search.js');
const { BLANK } = require('../omit/secrets.js');
const { noteFor } = require('./notation.js');
const { BAGGAGE, DATA, ERROR } = require('./site.js');
const { Unfit } = require('./unfit.js');

/** @import { AnyObject } from '../../support/values.js' */
/** @import { Omissions } from '../omit/omissions.js' */
/** @import { Notation } from './notation.js' */
/** @import { Site } from './site.js' */
/** @typedef {{ place: string, fault: string, isFunction: boolean }} Unsaved */

const OMITTED = { fault: undefined, isHidden: false };

/**
 * Decides what is written in place of a value that is omitted, secret or unsavable, which depends
 * on the zone. It also remembers what was lost.
 */
class StandIns {
  /**
   * The data that was found to be unsavable.
   * @type {Unsaved[]}
   */
  unsaved = [];
  /** Whether any copy outside `DATA` differs from its original. */
  hasAltered = false;
  #notation;
  #omissions;
  #marksUndefined;

  /**
   * @param {Notation} notation
   * @param {Omissions} omissions
   * @param {boolean} marksUndefined where it is omitted, though that loses nothing
   */
  constructor(notation, omissions, marksUndefined) {
    this.#notation = notation;
    this.#omissions = omissions;
    this.#marksUndefined = marksUndefined;
  }

  /** @param {Site} site of a copy that differs from its original */
  noteChange({ zone, encoding }) {
    this.hasAltered ||= zone !== DATA;
    if (encoding) encoding.isAltered = true;
  }

  /**
   * @param {string} fault
   * @param {Site} site
   */
  noteUnsaved(fault, site) {
    if (site.zone !== DATA) return;
    this.unsaved.push({ place: spell(site.trail), fault, isFunction: isFaultOfFunction(fault) });
  }

  /**
   * For a value that is known to be missing.
   * @param {{ fault: string | undefined, isHidden: boolean }} gap
   * @param {Site} site
   */
  forGap(gap, site) {
    const { fault } = gap;
    if (site.encoding) throw new Unfit(fault ? `holds a value that ${fault}` : HAS_OMITTED);
    this.noteChange(site);
    if (site.zone !== ERROR) return this.#notation.mark(gap);
    return fault === undefined ? BLANK : noteFor(fault);
  }

  /**
   * For a value that cannot be saved.
   * @param {string} fault
   * @param {boolean} isHidden
   * @param {Site} site
   */
  forUnfit(fault, isHidden, site) {
    if (!site.isLenient) throw new Unfit(fault, { trail: site.trail });
    this.noteUnsaved(fault, site);
    return this.forGap({ fault, isHidden }, site);
  }

  /**
   * For the omitted `source[key]`.
   * @param {AnyObject} source
   * @param {PropertyKey} key
   * @param {Site} site
   * @returns {unknown} nothing if the copy is to lack the key
   */
  forOmitted(source, key, site) {
    let value = null;
    try {
      value = source[key];
    } catch {
      // An omitted getter may throw. That may be the very reason for omitting it.
    }
    // The error may quote a part of it, such as a token without its scheme.
    if (site.zone === ERROR) this.#omissions.credentials.searchAt(source, key, value);
    if (!this.leaveOut(value, site) || typeof key === 'symbol') return undefined;
    const isHidden = isHiddenIn(source, key);
    const losesNothing = value === undefined && !isHidden && !gapAt(source, key);
    if (losesNothing && !this.#marksUndefined) return this.#notation.primitive(value);
    return this.#notation.mark({ fault: undefined, isHidden });
  }

  /**
   * Notes an omitted value, and tells whether it leaves a mark.
   * @param {unknown} value
   * @param {Site} site
   */
  leaveOut(value, site) {
    const omissions = this.#omissions;
    omissions.add(value);
    this.noteChange(site);
    if (!omissions.marksGaps && site.zone !== ERROR) omissions.leaveUnmarked();
    return omissions.marksGaps && site.takesMarks;
  }

  /**
   * For a value outside `DATA` that is a secret, or has one in its text.
   * @param {unknown} value
   * @param {Site} site
   * @returns {unknown} nothing for any other value
   */
  forSecret(value, site) {
    const omissions = this.#omissions;
    if (site.zone === BAGGAGE) {
      if (!omissions.isGivenAwayBy(value)) return undefined;
      this.noteChange(site);
      return site.encoding ? BLANK : this.#notation.mark(OMITTED);
    }
    let shown = omissions.censor(value);
    const quoted = shown === value && isObject(value) ? quotedTextOf(value) : undefined;
    if (quoted && omissions.censor(quoted) !== quoted) shown = omissions.censor(quoted);
    if (Object.is(shown, value)) return undefined;
    this.noteChange(site);
    return this.#notation.primitive(shown);
  }

  /** @param {Site} site of a value in an error that is a credential as a whole */
  forCredential(site) {
    this.noteChange(site);
    return BLANK;
  }

  /**
   * Marks a value that lacks something where no trap could be set.
   * @param {AnyObject} copy a tagged one
   * @param {string | undefined} fault
   * @param {Site} site
   */
  markPartial(copy, fault, site) {
    if (fault === undefined) return;
    this.noteChange(site);
    if (!site.takesMarks) return;
    this.#notation.need(3);
    copy.partial = fault;
  }
}

/**
 * Why a Set or a Map with these members is partial, if it is.
 * @param {any[]} members packed
 * @param {any[]} shared
 * @returns {string | undefined}
 */
function faultAmong(members, shared) {
  for (const member of members) {
    const packed = member?.[TAG] === 'shared' ? shared[member.value] : member;
    const tag = packed?.[TAG];
    if (tag === 'omitted') return HAS_OMITTED;
    if (tag === 'unsaved') return `holds a value that ${packed.value}`;
    if (tag !== undefined && packed.partial) return packed.partial;
  }
  return undefined;
}

/**
 * @param {object} source
 * @param {PropertyKey} key
 */
function isHiddenIn(source, key) {
  try {
    return Object.hasOwn(source, key) && !Object.prototype.propertyIsEnumerable.call(source, key);
  } catch {
    return false;
  }
}

module.exports = { OMITTED, StandIns, faultAmong, isHiddenIn };
