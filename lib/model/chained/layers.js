'use strict';

const { Layers } = require('../layers.js');
const { InstanceRecord } = require('../record.js');

/** @import { Handler } from '../../registry/handler.js' */
/** @import { Type } from '../../registry/type.js' */
/** @import { Members } from '../members.js' */
/** @import { Parent } from '../record.js' */

/** Layers that stand on the parent instance. The children of one parent and one type share them. */
class ChainedLayers extends Layers {
  /**
   * @param {Type} type
   * @param {Handler} handler
   * @param {Members} members
   * @param {Parent} parent
   */
  constructor(type, handler, members, parent) {
    const below = parent instanceof InstanceRecord ? parent.layers : parent;
    super(type, handler, members, parent.self, below);
    this.parent = parent;
    // Here `new` loses nothing, so it is used wherever it could make a difference.
    this.needsNew = handler.mayNoticeNew;
  }

  /**
   * Whether one more sibling may have these layers. The full check would double its price, so a
   * member that `defineProperty` has hidden reaches only the children of later parents.
   */
  get isCurrent() {
    return this.members === this.type.members && this.members.isUnassigned(this.endsInMembers);
  }

  /** @param {object} object one that has these layers in its chain, and no record before them */
  recordFor(object) {
    const { record } = this;
    // Shared layers belong to no one instance, and can tell only the type and the parent.
    if (record === undefined) return new InstanceRecord(this, this.parent, undefined, NaN);
    // A constructor asks about its own `this`. What it returns has the last word.
    if (Object.getPrototypeOf(object) === this.layer) record.self ??= object;
    return record;
  }

  parentOfSiblings() {
    const { parent } = this;
    return parent instanceof InstanceRecord ? parent.self : parent.end;
  }
}

module.exports = { ChainedLayers };
