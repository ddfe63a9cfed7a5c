'use strict';

const { Layers } = require('../../model/layers.js');
const { InstanceRecord } = require('../../model/record.js');

/** @import { Handler } from '../../registry/handler.js' */
/** @import { Type } from '../../registry/type.js' */
/** @import { Members } from '../../model/members.js' */
/** @import { Parent } from '../../model/record.js' */

/** Layers that inherit from the parent instance. Its children of one type share them. */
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
    // `new` costs a chained step only time, so use it whenever the handler might notice.
    this.needsNew = handler.mayNoticeNew;
  }

  /**
   * Whether another sibling can share these layers. The full check would double the time of a step,
   * so this one misses a non-enumerable member that was added with `defineProperty`. Children of a
   * new parent do get that member.
   */
  get isCurrent() {
    const { members, type, endsInMembers } = this;
    return (
      members === type.members && (members.isStillEmpty || members.isUnassigned(endsInMembers))
    );
  }

  /** @param {object} object one that inherits from these layers, and has no record itself */
  recordFor(object) {
    const { record } = this;
    // Shared layers belong to no single instance, so only the type and the parent are known.
    if (record === undefined) return new InstanceRecord(this, this.parent, undefined, NaN);
    // A running constructor is asking about its `this`. If it later returns another object, that
    // object replaces this one as the instance.
    if (Object.getPrototypeOf(object) === this.layer) record.self ??= object;
    return record;
  }

  parentOfSiblings() {
    const { parent } = this;
    return parent instanceof InstanceRecord ? parent.self : parent.end;
  }
}

module.exports = { ChainedLayers };
