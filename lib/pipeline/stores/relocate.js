'use strict';

// A snapshot, a piece of a log and a packed error each have their own table of shared objects. This
// moves packed values from one to another, without unpacking them.

const { putField } = require('../../support/values.js');

/** @import { Fields } from '../fields.js' */

class Relocation {
  /** @type {Map<unknown, number>} */
  #positions = new Map();
  #source;
  #target;
  #replace;

  /**
   * @param {any[] | undefined} source the table that the values refer to
   * @param {any[]} target the table that their copies refer to, which grows
   * @param {(tagged: any) => unknown} [replace] gives what is to stand for a tagged value, if it
   *   is not to stay
   */
  constructor(source, target, replace) {
    this.#source = source ?? [];
    this.#target = target;
    this.#replace = replace;
  }

  /**
   * @param {Fields} named packed values by name
   * @returns {Fields}
   */
  fields(named) {
    const copy = {};
    for (const name of Object.keys(named)) putField(copy, name, this.value(named[name]));
    return copy;
  }

  /**
   * @param {any} packed
   * @returns {any}
   */
  value(packed) {
    if (typeof packed !== 'object' || packed === null) return packed;
    if (Array.isArray(packed)) return packed.map((item) => this.value(item));
    const { $: tag, value } = packed;
    if (tag === undefined) return this.fields(packed);
    if (tag === 'shared') return this.share(this.#source[value]);
    const replacement = this.#replace?.(packed);
    if (replacement !== undefined) return replacement;
    if (typeof value !== 'object' || value === null) return packed;
    const isByName = !Array.isArray(value) && tag !== 'codec' && tag !== 'RegExp';
    return { ...packed, value: isByName ? this.fields(value) : this.value(value) };
  }

  /**
   * A reference to a copy of `packed` in the target table.
   * @param {unknown} packed
   */
  share(packed) {
    let position = this.#positions.get(packed);
    if (position === undefined) {
      this.#positions.set(packed, (position = this.#target.push(null) - 1));
      this.#target[position] = this.value(packed);
    }
    return { $: 'shared', value: position };
  }
}

module.exports = { Relocation };
