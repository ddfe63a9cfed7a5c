'use strict';

const { defaultModificationConstructor, wireCustom } = require('../model/custom-wiring.js');
const { patchInstanceOf } = require('../model/instance-of.js');
const { Members, membersOf } = require('../model/members.js');
const { InstanceRecord, exactRecordOf, ownerOfConstructor } = require('../model/record.js');
const { RootParents } = require('../model/roots/root-parents.js');

/** @import { Handler } from '../registry/handler.js' */
/** @import { Type } from '../registry/type.js' */
/** @import { Layers } from '../model/layers.js' */
/** @import { Member } from '../model/members.js' */
/** @import { Parent } from '../model/record.js' */
/** @import { InstanceApi } from '../model/roots/root-parent.js' */

/**
 * What the chained and the flat builder each do in their own way.
 * @typedef {object} Building
 * @property {(parent: Parent, isWatched: boolean) => Layers | undefined} sharedLayers
 *   gives the layers that a new child of `parent` can share, or nothing if it needs its own
 * @property {(parent: Parent, handler: Handler, members: Members) => Layers} newLayers gives layers that `wire` has yet to build
 * @property {(record: InstanceRecord, prepare?: (instance: object) => void) => any} run runs the handler,
 *   and gives its result. A flat builder calls `prepare` once `this` has its parent's fields
 * @property {(parent: InstanceRecord) => string | undefined} [damageTo] tells what a handler has done
 *   to its parent that breaks the new instance
 */

/** @typedef {Building & BaseBuilder} Builder */

/** Makes the instances of one type. It knows nothing of hooks, errors or async steps. */
class BaseBuilder {
  /** Set when a base class freezes the layers or changes their prototype, so none can be shared. */
  areLayersAltered = false;
  /**
   * The members of a factory's first handler. Any others were added to the type later.
   * @type {Members | undefined}
   */
  #baseline;
  /** @type {{ to: Members, members: Member[] } | undefined} */
  #added;

  /**
   * @param {Type} type
   * @param {InstanceApi} api
   */
  constructor(type, api) {
    this.type = type;
    /** @type {RootParents} */
    this.rootParents = new RootParents(type, api, type.parent?.builder.rootParents);
  }

  /** Prepares for the type's handler: at `define`, and again if `lazy` gets the real one later. */
  adoptHandler() {
    const { handler, factory } = this.type;
    patchInstanceOf(handler.run);
    if (factory) this.#baseline = new Members(handler.prototype, handler.prototype);
  }

  /** What `new Type()` builds on. */
  defaultParent() {
    return this.rootParents.standard();
  }

  /**
   * What `Type.call(value)` builds on.
   * @param {unknown} value
   * @returns {Parent}
   */
  parentFor(value) {
    return exactRecordOf(value) ?? this.rootParents.on(value);
  }

  /**
   * Prepares a step, up to the run of its handler.
   * @this {Builder}
   * @param {Parent} parent
   * @param {unknown[]} args
   * @param {boolean} isWatched a hook will get the instance, and may write to its prototypes
   * @param {Function} [subclass] a class that extends the type, and whose `super()` this is
   */
  begin(parent, args, isWatched, subclass) {
    const shared = !subclass && this.#canShare() && this.sharedLayers(parent, isWatched);
    if (shared) return new InstanceRecord(shared, parent, args, Date.now());
    return this.#ownLayers(parent, subclass).giveTo(parent, args, Date.now());
  }

  /**
   * Makes an instance without running any of the user's code: no factory, handler or hook.
   * @this {Builder}
   * @param {Parent} parent
   * @param {unknown[] | undefined} args
   * @param {number} timestamp
   */
  createBlank(parent, args, timestamp, isWatched = false) {
    const { type } = this;
    const shared = this.#canShare() && this.sharedLayers(parent, isWatched);
    if (shared) return shared.instantiate(new InstanceRecord(shared, parent, args, timestamp));
    const own = this.newLayers(parent, type.handler, membersOf(type)).wire();
    return own.instantiate(own.giveTo(parent, args, timestamp));
  }

  #canShare() {
    const { options, factory } = this.type;
    return !(options.isolatePrototypes || this.areLayersAltered || factory || isCustom(options));
  }

  /**
   * Makes unshared layers. A factory or `subclass` supplies their handler and members, if present.
   * @this {Builder}
   * @param {Parent} parent
   * @param {Function} [subclass]
   */
  #ownLayers(parent, subclass) {
    const { type } = this;
    const { factory } = type;
    const handler = factory ? factory.nextHandler() : type.handler;
    // A factory may return the same class twice. Its prototype is then an earlier step's layer.
    const earlier = factory && ownerOfConstructor(handler.run)?.layers;
    let members = membersOf(type);
    if (subclass) members = new Members(subclass.prototype, type.handler.prototype);
    else if (earlier) members = earlier.members;
    else if (factory) members = this.#membersFromFactory(handler, members);
    if (subclass) members.subclass = subclass;

    const layers = this.newLayers(parent, handler, members);
    const isFresh = factory?.hasJustMade(handler) && !earlier && handler.run.name === type.name;
    if (isFresh && !subclass && !isCustom(type.options) && !layers.lacksGuard)
      return layers.wireThroughHandler();
    if (factory) patchInstanceOf(handler.run);
    return isCustom(type.options) ? wireCustom(layers) : layers.wire();
  }

  /**
   * @param {Handler} handler one that the factory gave
   * @param {Members} ofType
   */
  #membersFromFactory({ prototype }, ofType) {
    if (this.#added?.to !== ofType)
      this.#added = { to: ofType, members: ofType.addedSince(this.#baseline ?? ofType) };
    const members = new Members(prototype, prototype);
    members.overrides = this.#added.members;
    return members;
  }
}

/** @param {Type['options']} options */
function isCustom(options) {
  return options.ModificationConstructor !== defaultModificationConstructor;
}

module.exports = { BaseBuilder };
