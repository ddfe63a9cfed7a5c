'use strict';

const { patchInstanceOf } = require('../model/instance-of.js');
const { InstanceRecord, ownerOfConstructor } = require('../model/record.js');
const { Members } = require('../registry/members.js');
const { defaultModificationConstructor, wireCustom } = require('./custom-wiring.js');
const { Layers } = require('./layers.js');

/** @import { Parent } from '../model/record.js' */
/** @import { Handler } from '../registry/handler.js' */
/** @import { Type } from '../registry/type.js' */
/** @import { RootParents } from './root-parents.js' */

/** A class's children of one parent get layers that suit many, once there are this many. */
const BUSY_AFTER = 16;
/** Steps that come in any order have more orders than memory would hold. */
const MAX_ORDERS = 256;

/** Gives the instances of a type their layers: those that siblings share, or their own. */
class LayerSource {
  /** Set once a base class is seen to freeze or re-parent the layers, which then are not shared. */
  areLayersAltered = false;
  /** For how many unusual sequences of earlier types it keeps layers. */
  #orders = 0;

  /**
   * @param {Type} type
   * @param {RootParents} rootParents
   */
  constructor(type, rootParents) {
    this.type = type;
    this.rootParents = rootParents;
  }

  get canShare() {
    const { options, factory } = this.type;
    return !(options.isolatePrototypes || this.areLayersAltered || factory || isCustom(options));
  }

  /**
   * The layers of the children that `parent` has of this type; new ones if the members changed.
   * @param {Parent} parent
   */
  shared(parent) {
    const { type } = this;
    const { childLayers } = parent;
    const known = childLayers instanceof Map ? childLayers.get(type) : childLayers;
    if (known === undefined || known.type !== type || known.record !== undefined)
      return this.#share(parent, 1);
    const { members } = known;
    const uses = ++known.uses;
    const hasBecomeBusy = uses === BUSY_AFTER && gainsWhenBusy(known);
    if (hasBecomeBusy || members !== type.members || !members.looksCurrent(known.endsInMembers))
      return this.#share(parent, uses);
    return known;
  }

  /**
   * @param {Parent} parent
   * @param {number} uses
   */
  #share(parent, uses) {
    const { type } = this;
    const layers = this.#create(parent, type.handler, type.currentMembers());
    layers.uses = uses;
    layers.wire(uses >= BUSY_AFTER || layers.isOnDefault);
    // A long-lived parent must not keep another collection alive.
    if (parent instanceof InstanceRecord && parent.type.collection !== type.collection)
      return layers;
    const isNewOrder = uses === 1 && !layers.isInOrder && layers.isOnTemplate;
    if (isNewOrder && layers.rootParent.isDefault && ++this.#orders > MAX_ORDERS) return layers;
    const { childLayers: others } = parent;
    // Most parents have children of one type, and are spared a map.
    if (others instanceof Map) others.set(type, layers);
    else if (others === undefined || others.type === type) parent.childLayers = layers;
    else parent.childLayers = new Map().set(others.type, others).set(type, layers);
    return layers;
  }

  /**
   * Stops sharing `layers`, so that their parent does not keep their record alive.
   * @param {Layers} layers
   */
  retire(layers) {
    const { parent } = layers;
    const { childLayers } = parent;
    if (childLayers === layers) parent.childLayers = undefined;
    else if (childLayers instanceof Map && childLayers.get(this.type) === layers)
      childLayers.delete(this.type);
  }

  /**
   * Layers with the handler and the members of one construction.
   * @param {Parent} parent
   * @param {Function} [subclass] a class that extends the type
   */
  own(parent, subclass) {
    const { type } = this;
    const { factory } = type;
    const handler = factory ? factory.nextHandler() : type.handler;
    // A factory may hand out again a class whose prototype has become an earlier step's layer.
    const earlier = factory && ownerOfConstructor(handler.run)?.layers;
    let members = type.currentMembers();
    if (subclass) members = new Members(subclass.prototype, type.handler.prototype);
    else if (earlier) members = earlier.members;
    else if (factory) {
      const added = factory.addedMembers(members);
      members = new Members(handler.prototype, handler.prototype);
      members.overrides = added;
    }
    if (subclass) members.subclass = subclass;

    const layers = this.#create(parent, handler, members);
    const isFresh = factory?.hasJustMade(handler) && !earlier && handler.run.name === type.name;
    if (isFresh && !subclass && !isCustom(type.options)) return layers.wireThroughHandler();
    if (factory) patchInstanceOf(handler.run);
    return isCustom(type.options) ? wireCustom(layers) : layers.wire();
  }

  /**
   * Layers for one instance, made without a factory or a `ModificationConstructor`.
   * @param {Parent} parent
   */
  plain(parent) {
    return this.#create(parent, this.type.handler, this.type.currentMembers()).wire();
  }

  /**
   * @param {Parent} parent
   * @param {Handler} handler
   * @param {Members} members
   */
  #create(parent, handler, members) {
    const layers = new Layers(this.type, parent, handler, members);
    this.rootParents.subtypeNames.reach(layers.rootParent);
    return layers;
  }
}

/**
 * Those on a default parent are busy from the start. Flat instances keep their one prototype, by
 * which assertions compare them.
 * @param {Layers} layers
 */
function gainsWhenBusy({ handler, isOnDefault, isOnTemplate }) {
  return handler.needsNew && !isOnDefault && !isOnTemplate;
}

/** @param {Type['options']} options */
function isCustom(options) {
  return options.ModificationConstructor !== defaultModificationConstructor;
}

module.exports = { LayerSource };
