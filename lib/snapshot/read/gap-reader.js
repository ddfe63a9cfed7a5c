'use strict';

const { isObject } = require('../../support/values.js');
const { Part, parts, setGaps } = require('../../values/gaps/restored.js');
const { isIndex } = require('../../values/format/tags.js');

/** @import { AnyObject } from '../../support/values.js' */
/** @import { RestoredGap } from '../../values/gaps/restored.js' */
/** @import { Cursor } from '../../values/unpack/cursor.js' */
/** @import { Missing } from '../../values/unpack/unpacker.js' */

/** Notes the gaps of a snapshot of format 3 as it is unpacked, and which values lead to them. */
class GapReader {
  #cursor;
  /** @type {Part[]} */
  #sharedParts = [];
  /** The parts of the current step: all its values, and among them its arguments and its root. */
  step = { part: new Part(), input: new Part() };
  /** The part of the current value. */
  #part;
  /** Collects what is inside the failures' errors. Steps do not read that, so it needs no guard. */
  #unread = new Part();

  /** @param {Cursor} cursor */
  constructor(cursor) {
    this.#cursor = cursor;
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
    if (used.path === undefined || this.#part === this.step.part) used.path = this.#path();
  }

  /** Returns a callback for the instance that the current value refers to, which is made later. */
  expectInstance() {
    const { instances } = this.#part;
    return (/** @type {object} */ instance) => void instances.push(instance);
  }

  /**
   * @param {AnyObject} holder the current value
   * @param {Missing[]} missing
   */
  noteMissing(holder, missing) {
    /** @type {Map<string, RestoredGap>} */
    const gaps = new Map();
    for (const { key, fault, isHidden, value, isPartial } of missing) {
      // An array keeps the place of an item that it lacks.
      if (!isPartial && !(Array.isArray(holder) && isIndex(String(key)))) delete holder[key];
      const path = this.#path();
      path.keys.push(key);
      gaps.set(String(key), { path, fault, isHidden, value });
    }
    setGaps(holder, gaps);
    this.#part.holders.add(holder);
  }

  /** The path to the current value: the keys after `steps[0].fields`, `steps[0]` or `shared[0]`. */
  #path() {
    const { trail } = this.#cursor;
    const isField = trail[0] === 'steps' && trail[2] === 'fields';
    return { from: this.#part, keys: trail.slice(isField ? 3 : 2) };
  }
}

module.exports = { GapReader };
