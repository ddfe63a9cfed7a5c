'use strict';

// While a step is guarded, each gap that it can reach holds a getter that throws: a trap.

const { defineField } = require('../../support/values.js');
const { state } = require('../../support/peek.js');

/** @import { RestoredGap } from '../../values/gaps/restored.js' */
/** @import { Guard } from './guard.js' */

/**
 * Each trap, keyed by its getter.
 * @type {WeakMap<object, Trap>}
 */
const traps = new WeakMap();

/** The accessor in one gap. Rows that share an object share its traps. */
class Trap {
  /** @type {Set<Guard>} */
  guards = new Set();
  #original;
  #get;

  /**
   * @param {object} holder
   * @param {string} key
   * @param {RestoredGap} gap
   * @param {boolean} isOfAncestor other rows inherit from the holder or copy it, and must not notice
   */
  constructor(holder, key, gap, isOfAncestor) {
    const { guards } = this;
    this.holder = holder;
    this.key = key;
    this.gap = gap;
    this.#original = Object.getOwnPropertyDescriptor(holder, key);
    /** @this {unknown} */
    this.#get = function () {
      const [guard] = guards;
      if (!guard || state.isPeeking || (isOfAncestor && this !== holder)) return gap.value;
      throw guard.stop(gap, guards);
    };
    traps.set(this.#get, this);
    Reflect.defineProperty(holder, key, {
      get: this.#get,
      set(value) {
        defineField(this, key, value);
      },
      enumerable: !isOfAncestor && !gap.isHidden,
      configurable: true,
    });
  }

  /**
   * The trap that is in a gap already, or else a new one.
   * @param {object} holder
   * @param {string} key
   * @param {RestoredGap} gap
   * @param {boolean} isOfAncestor
   */
  static at(holder, key, gap, isOfAncestor) {
    const getter = Object.getOwnPropertyDescriptor(holder, key)?.get;
    return (getter && traps.get(getter)) ?? new Trap(holder, key, gap, isOfAncestor);
  }

  /** False if the holder is frozen or sealed, or if the key has since been assigned or deleted. */
  get isInPlace() {
    return Object.getOwnPropertyDescriptor(this.holder, this.key)?.get === this.#get;
  }

  /** @param {Guard} guard */
  leave(guard) {
    const { guards, holder, key } = this;
    guards.delete(guard);
    if (guards.size > 0 || !this.isInPlace) return;
    if (this.#original) Reflect.defineProperty(holder, key, this.#original);
    else Reflect.deleteProperty(holder, key);
  }
}

module.exports = { Trap };
