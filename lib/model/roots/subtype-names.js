'use strict';

/** @import { RootParent } from './root-parent.js' */

/**
 * The names of all the subtypes below one root type, and the root parents that have them.
 *
 * `parent.Sub` is an accessor on the root parent, at the far end of the chain. A merge can put a
 * type on the chain of another root type, whose root parent then has to learn these names as well.
 */
class SubtypeNames {
  /** @type {Set<string>} */
  #names = new Set();
  /** @type {RootParent | undefined} */
  #own;
  /** @type {{ seen: WeakSet<RootParent>, references: WeakRef<RootParent>[], pruneAt: number } | undefined} */
  #others;

  /** @param {string} name */
  add(name) {
    if (this.#names.has(name)) return;
    this.#names.add(name);
    this.#own?.addName(name);
    for (const reference of this.#others?.references ?? []) reference.deref()?.addName(name);
  }

  /** @param {RootParent} rootParent the root type's own */
  settleOn(rootParent) {
    this.#own = rootParent;
    for (const name of this.#names) rootParent.addName(name);
  }

  /**
   * Gives `rootParent` these names, and any that are added later, without keeping it alive.
   * @param {RootParent} rootParent
   */
  reach(rootParent) {
    if (rootParent === this.#own || rootParent.answersAnyName) return;
    const others = (this.#others ??= { seen: new WeakSet(), references: [], pruneAt: 16 });
    if (others.seen.has(rootParent)) return;
    others.seen.add(rootParent);
    if (others.references.push(new WeakRef(rootParent)) >= others.pruneAt) {
      others.references = others.references.filter((reference) => reference.deref());
      others.pruneAt = 2 * others.references.length + 16;
    }
    for (const name of this.#names) rootParent.addName(name);
  }
}

module.exports = { SubtypeNames };
