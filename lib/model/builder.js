'use strict';

const { defaultModificationConstructor, wireCustom } = require('./custom-wiring.js');
const { patchInstanceOf } = require('./instance-of.js');
const { Members, membersOf } = require('./members.js');
const { exactRecordOf, ownerOfConstructor } = require('./record.js');
const { RootParents } = require('./roots/root-parents.js');

/** @import { Handler } from '../registry/handler.js' */
/** @import { Type } from '../registry/type.js' */
/** @import { Layers } from './layers.js' */
/** @import { Member } from './members.js' */
/** @import { InstanceRecord, Parent } from './record.js' */
/** @import { InstanceApi } from './roots/root-parent.js' */

/**
 * How the instances of a type are made and tied to their parent. A builder knows nothing of hooks,
 * errors or async steps, and the code that does knows only these methods.
 * @typedef {object} Building
 * @property {(parent: Parent, args: unknown[], isWatched: boolean, subclass?: Function) => InstanceRecord} begin
 *   prepares a step, up to the run of its handler. A hook may write to the prototypes of a watched
 *   one. `subclass` extends the type, and this is its `super()`
 * @property {(record: InstanceRecord, prepare?: (instance: object) => void) => any} run runs the handler,
 *   and gives its result. A flat builder calls `prepare` once `this` has its parent's fields
 * @property {(parent: Parent, args: unknown[] | undefined, timestamp: number, isWatched?: boolean) => any} createBlank
 *   gives an instance for which none of the user's code has run: no factory, handler or hook
 * @property {(parent: InstanceRecord) => string | undefined} damageTo tells what a handler has done
 *   to its parent that breaks the new instance
 */

/** @typedef {Building & BaseBuilder} Builder */

/** What the chained and the flat builder have in common. Each type has one builder. */
class BaseBuilder {
  /** Set once a base class is seen to freeze or re-parent the layers, which then are not shared. */
  areLayersAltered = false;
  /**
   * What a factory's first handler had, to tell apart the members added to the type since.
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

  /** Whether one pair of layers may serve more than one instance. */
  get canShare() {
    const { options, factory } = this.type;
    return !(options.isolatePrototypes || this.areLayersAltered || factory || isCustom(options));
  }

  /**
   * Layers for one construction, with its own handler and members if a factory or `subclass` gives them.
   * @template {Layers} Kind
   * @param {(handler: Handler, members: Members) => Kind} create
   * @param {Function} [subclass] a class that extends the type
   */
  ownLayers(create, subclass) {
    const { type } = this;
    const { factory } = type;
    const handler = factory ? factory.nextHandler() : type.handler;
    // A factory may hand out again a class whose prototype has become an earlier step's layer.
    const earlier = factory && ownerOfConstructor(handler.run)?.layers;
    let members = membersOf(type);
    if (subclass) members = new Members(subclass.prototype, type.handler.prototype);
    else if (earlier) members = earlier.members;
    else if (factory) members = this.#membersFromFactory(handler, members);
    if (subclass) members.subclass = subclass;

    const layers = create(handler, members);
    const isFresh = factory?.hasJustMade(handler) && !earlier && handler.run.name === type.name;
    if (isFresh && !subclass && !isCustom(type.options)) return layers.wireThroughHandler();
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
