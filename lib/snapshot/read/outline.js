'use strict';

const { askCore } = require('../../errors/classes.js');
const native = require('../../native/runtime.js');

/** @import { Type } from '../../registry/type.js' */

const { StepKind } = native;

/** A snapshot without its values, for Rust to check and to put in order. */
class SnapshotOutline {
  /**
   * The type of each step. This list and the next two are indexed by the step's position.
   * @type {Type[]}
   */
  types = [];
  /**
   * The position of each step's parent, or -1 for a root.
   * @type {number[]}
   */
  parents = [];
  /** @type {native.StepKind[]} */
  #kinds = [];
  #collection;

  /** @param {Type['collection']} collection */
  constructor(collection) {
    this.#collection = collection;
  }

  /**
   * @param {Type} type
   * @param {number} parent
   * @param {native.StepKind} kind
   */
  add(type, parent, kind) {
    this.types.push(type);
    this.parents.push(parent);
    this.#kinds.push(kind);
  }

  /** Every step, each after its parent. */
  restoreOrder() {
    return askCore(() => native.restoreOrder(this.#forCore()));
  }

  /**
   * The steps that the `wanted` ones need, each after those that it needs.
   * @param {number[]} wanted
   * @param {number[]} holds
   */
  replayOrder(wanted, holds) {
    return askCore(() => native.replayOrder(this.#forCore(), wanted, holds));
  }

  /** @returns {native.SnapshotOutline} */
  #forCore() {
    /** @type {native.OutlineType[]} */
    const types = [];
    /** @type {Map<Type, number>} */
    const indices = new Map();
    const typeIndices = this.types.map((type, i) => {
      if (this.#kinds[i] === StepKind.Live) return types.push(this.#rulesAt(i)) - 1;
      if (!indices.has(type)) indices.set(type, types.push(this.#rulesAt(i)) - 1);
      return /** @type {number} */ (indices.get(type));
    });
    return { types, typeIndices, parents: this.parents, kinds: this.#kinds };
  }

  /**
   * @param {number} position
   * @returns {native.OutlineType}
   */
  #rulesAt(position) {
    const type = this.types[position];
    const { path, options, parent } = type;
    if (this.#kinds[position] !== StepKind.Live)
      return { path, requiredParent: options.strictChain ? parent?.path : undefined };
    // A type of the same name in another collection must not satisfy `strictChain`.
    return { path: this.#collection.typeAtPath(path) === type ? path : '' };
  }
}

module.exports = { SnapshotOutline };
