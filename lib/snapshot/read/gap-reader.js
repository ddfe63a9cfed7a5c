'use strict';

const { isObject } = require('../../support/values.js');
const { Part, partialValues, parts, setGaps, state } = require('../gaps/gaps.js');
const { TAG } = require('../values/format.js');

/** @import { AnyObject } from '../../support/values.js' */
/** @import { Gap } from '../gaps/gaps.js' */
/** @import { Cursor } from './cursor.js' */

/** Notes the gaps of a snapshot of format 3 as it is unpacked, and which values lead to them. */
class GapReader {
  #cursor;
  #packedShared;
  /** @type {Part[]} */
  #sharedParts = [];
  /** The parts of the current step: all its values, and among them its arguments and its root. */
  step = { part: new Part(), input: new Part() };
  /** The part of the current value. */
  #part;
  /** Collects what is inside the failures' errors. Steps do not read that, so it needs no guard. */
  #unread = new Part();

  /**
   * @param {Cursor} cursor
   * @param {any[]} shared
   */
  constructor(cursor, shared) {
    this.#cursor = cursor;
    this.#packedShared = shared;
    this.#part = this.#unread;
  }

  startStep() {
    this.step = { part: new Part(), input: new Part() };
    this.step.part.uses.add(this.step.input);
  }

  /** @param {'part' | 'input' | 'error' | number} what of the current step, or a position in `shared` */
  enter(what) {
    if (what === 'error') this.#part = this.#unread;
    else
      this.#part =
        typeof what === 'number' ? (this.#sharedParts[what] ??= new Part()) : this.step[what];
  }

  /** @param {unknown} value an argument or a root, which a retry knows only as that value */
  noteInput(value) {
    if (isObject(value)) parts.set(value, this.step.input);
  }

  /** @param {number} position in `shared` of the current value */
  noteShared(position) {
    if (this.#part === this.#unread) return;
    const used = (this.#sharedParts[position] ??= new Part());
    this.#part.uses.add(used);
    // Prefer a path through a field, which a reader of the message will recognise.
    if (used.way === undefined || this.#part === this.step.part) used.way = this.#way();
  }

  /** Gives what takes the current value, once that instance exists. */
  expectInstance() {
    const { instances } = this.#part;
    return (/** @type {object} */ instance) => void instances.push(instance);
  }

  /**
   * @param {unknown} value
   * @param {unknown} fault its key `partial`
   */
  notePartial(value, fault) {
    if (typeof fault !== 'string') throw this.#cursor.mismatch('partial for a reason', fault);
    if (isObject(value)) partialValues.set(value, fault);
    state.hasGaps = true;
  }

  /**
   * @param {object} holder
   * @param {Map<string, Gap>} gaps
   */
  noteHolder(holder, gaps) {
    setGaps(holder, gaps);
    this.#part.holders.add(holder);
  }

  /**
   * @param {AnyObject} mark with the tag `omitted` or `unsaved`
   * @returns {Gap}
   */
  readMark(mark) {
    const isOmitted = mark[TAG] === 'omitted';
    const keys = isOmitted ? [TAG, 'hidden'] : [TAG, 'value', 'hidden'];
    const { value: fault, hidden } = this.#cursor.object(mark, keys);
    if (!isOmitted && typeof fault !== 'string') throw this.#cursor.mismatch('described', fault);
    return { way: this.#way(), fault, isHidden: hidden === true, value: undefined };
  }

  /**
   * The gap that a tagged value is, if it is partial.
   * @param {AnyObject} packed
   * @param {unknown} value
   * @returns {Gap | undefined}
   */
  readPartial(packed, value) {
    const whole = packed[TAG] === 'shared' ? this.#packedShared[packed.value] : packed;
    const fault = whole?.[TAG] === undefined ? undefined : whole.partial;
    return fault === undefined ? undefined : { way: this.#way(), fault, isHidden: false, value };
  }

  /** The path to the current value: the keys after `steps[0].fields`, `steps[0]` or `shared[0]`. */
  #way() {
    const { trail } = this.#cursor;
    const isField = trail[0] === 'steps' && trail[2] === 'fields';
    return { from: this.#part, keys: trail.slice(isField ? 3 : 2) };
  }
}

module.exports = { GapReader };
