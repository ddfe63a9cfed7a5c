'use strict';

// How `instance.Sub` finds its type.

/** @import { Type } from '../registry/type.js' */
/** @import { Base } from './base.js' */
/** @import { InstanceRecord } from './record.js' */

/**
 * The subtype that `instance[name]` stands for. Unless its type has `strictChain`, an instance
 * also offers the subtypes of its ancestors.
 * @param {InstanceRecord} record
 * @param {string} name
 */
function subtypeOf(record, name) {
  const { type } = record.pair;
  return type.options.strictChain ? type.children.get(name) : subtypeInChain(record, name);
}

/**
 * The nearest subtype of that name, of the instance's type or of an ancestor's.
 * @param {InstanceRecord | undefined} record
 * @param {string} name
 * @returns {Type | undefined}
 */
function subtypeInChain(record, name) {
  for (; record !== undefined; record = record.pair.above) {
    const subtype = record.pair.type.children.get(name);
    if (subtype !== undefined) return subtype;
  }
  return undefined;
}

/**
 * The names of all the subtypes below one root type, and the bases that offer them.
 *
 * `parent.Sub` is an accessor on the base at the far end of the chain. A merge can put a type on
 * a chain whose base is another family's, so that base has to learn these names as well.
 */
class SubtypeNames {
  /** @type {Set<string>} */
  #names = new Set();
  /** @type {Base | undefined} */
  #home;
  /** @type {{ seen: WeakSet<Base>, references: WeakRef<Base>[], pruneAt: number } | undefined} */
  #hosts;

  /** @param {string} name */
  add(name) {
    if (this.#names.has(name)) return;
    this.#names.add(name);
    this.#home?.offer(name);
    for (const reference of this.#hosts?.references ?? []) reference.deref()?.offer(name);
  }

  /** @param {Base} base the root type's own */
  settleOn(base) {
    this.#home = base;
    for (const name of this.#names) base.offer(name);
  }

  /**
   * Makes sure that `base` offers these names, now and later, without keeping it alive.
   * @param {Base} base
   */
  reach(base) {
    if (base === this.#home || base.offersAnyName) return;
    const hosts = (this.#hosts ??= { seen: new WeakSet(), references: [], pruneAt: 16 });
    if (hosts.seen.has(base)) return;
    hosts.seen.add(base);
    if (hosts.references.push(new WeakRef(base)) >= hosts.pruneAt) {
      hosts.references = hosts.references.filter((reference) => reference.deref());
      hosts.pruneAt = 2 * hosts.references.length + 16;
    }
    for (const name of this.#names) base.offer(name);
  }
}

module.exports = { SubtypeNames, subtypeOf, subtypeInChain };
