'use strict';

const { NO_FIELDS, fieldSourceOf } = require('../../reading/parent-fields.js');
const { Layers } = require('../../model/layers.js');
const { InstanceRecord, stamp } = require('../../model/record.js');
const { allocatorFor, defineFields, guardedKeysOf } = require('./copy.js');
const { extendsFlatStep } = require('./flat-step.js');

/** @import { Handler } from '../../registry/handler.js' */
/** @import { Type } from '../../registry/type.js' */
/** @import { Members } from '../../model/members.js' */
/** @import { Parent } from '../../model/record.js' */
/** @import { RootParent } from '../../model/roots/root-parent.js' */

/**
 * Layers that inherit from the earlier types' layers, and so get their members but no fields. All
 * instances with the same sequence of types share them.
 */
class FlatLayers extends Layers {
  isLasting = true;
  /** @type {(new () => object) | undefined} */
  #Allocator = undefined;
  /** @type {PropertyKey[] | undefined} */
  #guardedKeys = undefined;
  /** @type {import('./scaffold.js').FlatScaffold | undefined} */
  spareScaffold = undefined;

  /**
   * @param {Type} type
   * @param {Handler} handler
   * @param {Members} members
   * @param {FlatLayers | RootParent} below
   */
  constructor(type, handler, members, below) {
    const isRoot = !(below instanceof FlatLayers);
    super(type, handler, members, isRoot ? below.self : below.layer, below);
    this.below = below;
    /**
     * Whether each step so far is a subtype of the step before, as under `strictChain`.
     * @type {boolean}
     */
    this.isInOrder = isRoot ? !type.parent : below.isInOrder && below.type === type.parent;
    /**
     * Only one chain can use them: they inherit from an existing object or from unshared layers.
     * @type {boolean}
     */
    this.isOfOneChain = isRoot ? !below.isDefault : below.isOfOneChain || Boolean(below.record);
    this.isOfFlatStep = extendsFlatStep(members.prototype);
  }

  get isJustCalled() {
    return !this.needsNew && !this.lacksRealPrototypes;
  }

  /**
   * Whether the copied members are still up to date. The full check nearly doubles the time of a
   * step, so skip it if the program cannot have reached the type's prototype.
   */
  get isCurrent() {
    const { members, type, endsInMembers } = this;
    if (members !== type.members) return false;
    if ((endsInMembers || !type.isPrototypeInReach) && members.isStillEmpty) return true;
    return endsInMembers ? members.isUnassigned(true) : members.isCurrent;
  }

  /**
   * Whether a child of `parent` can use these layers. It cannot if the parent is an error or a
   * wrapper.
   * @param {Parent} parent
   */
  fit(parent) {
    if (!(parent instanceof InstanceRecord)) return parent.common === this.below && this.isCurrent;
    return (
      parent.layers === this.below && !parent.isWrapper && !parent.followsError && this.isCurrent
    );
  }

  /**
   * Makes the instance of `record`, and copies its parent's fields into it.
   * @param {InstanceRecord} record
   * @param {object} [source] to take the fields from instead
   */
  instantiate(record, source = fieldSourceOf(record.parent)) {
    // An allocator costs too much to create for layers that serve a single instance.
    const instance = this.record
      ? Object.create(this.layer)
      : new (this.#Allocator ??= allocatorFor(this.layer))();
    stamp(instance, record);
    if (source !== NO_FIELDS) this.copy(instance, source);
    return instance;
  }

  /**
   * Assigning is several times faster than defining, and equivalent unless a member blocks a key.
   * @param {object} instance one on these layers
   * @param {object} source
   */
  copy(instance, source) {
    const guarded = (this.#guardedKeys ??= guardedKeysOf(this));
    for (let i = 0; i < guarded.length; i++)
      if (Object.hasOwn(source, guarded[i])) return defineFields(instance, source);
    Object.assign(instance, source);
  }

  /**
   * From a Proxy or a copy of an instance we can reach only the layers, which know just the types.
   * So build a record for each type, marked as having no known history.
   */
  recordFor() {
    const hidden = [];
    /** @type {FlatLayers | RootParent} */
    let below = this;
    for (; below instanceof FlatLayers && !below.record; below = below.below) hidden.push(below);
    let record = /** @type {Parent} */ (below instanceof FlatLayers ? below.record : below);
    for (const layers of hidden.reverse()) {
      if (record instanceof InstanceRecord) record.self ??= Object.create(record.layers.layer);
      record = new InstanceRecord(layers, record, undefined, NaN);
    }
    return /** @type {InstanceRecord} */ (record);
  }
}

module.exports = { FlatLayers };
