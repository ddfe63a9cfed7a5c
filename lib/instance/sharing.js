'use strict';

// Which pair of layers an instance gets: the one that its siblings share, or one of its own.

const { teach } = require('./instance-of.js');
const { defaultModificationConstructor } = require('./custom-wiring.js');
const { Members } = require('./members.js');
const { Pair } = require('./pair.js');
const { InstanceRecord, pairOfConstructor } = require('./record.js');

/** @import { Type } from '../registry/type.js' */
/** @import { Ground } from './record.js' */

/** A class's children of one parent get layers that suit many, once there are this many. */
const BUSY_AFTER = 16;

/** @param {Type} type */
function hasCustomWiring(type) {
  return type.options.ModificationConstructor !== defaultModificationConstructor;
}

/** @param {Type} type */
function sharesLayers(type) {
  return !(
    type.options.isolatePrototypes ||
    type.altersLayers ||
    type.factory ||
    hasCustomWiring(type)
  );
}

/**
 * The pair of the children that `ground` has of `type`; a new one if the type's members changed.
 * @param {Type} type
 * @param {Ground} ground
 */
function sharedPair(type, ground) {
  const { pairs } = ground;
  const known = pairs === undefined || pairs instanceof Pair ? pairs : pairs.get(type);
  let uses = 1;
  if (known !== undefined && known.type === type && known.record === undefined) {
    const { members } = known;
    uses = ++known.uses;
    const hasBecomeBusy = uses === BUSY_AFTER && known.handler.needsNew && ground !== type.base;
    if (!hasBecomeBusy && members === type.members && members.looksCurrent(known.isAtHome))
      return known;
  }
  const pair = new Pair(type, ground, type.handler, type.currentMembers());
  pair.uses = uses;
  pair.wire(uses >= BUSY_AFTER || ground === type.base);
  // A long-lived parent must not keep another collection alive.
  if (pair.above && pair.above.pair.type.collection !== type.collection) return pair;
  // Most parents have children of one type, and are spared a map.
  if (pairs instanceof Map) pairs.set(type, pair);
  else if (pairs === undefined || pairs.type === type) ground.pairs = pair;
  else ground.pairs = new Map().set(pairs.type, pairs).set(type, pair);
  return pair;
}

/**
 * Stops sharing a pair, so that the parent does not keep its record alive.
 * @param {Pair} pair
 */
function retire(pair) {
  const { ground, type } = pair;
  if (ground.pairs === pair) ground.pairs = undefined;
  else if (ground.pairs instanceof Map && ground.pairs.get(type) === pair)
    ground.pairs.delete(type);
}

/**
 * A pair with the handler and the members of one construction. Under a custom
 * `ModificationConstructor` it is left unwired.
 * @param {Type} type
 * @param {Ground} ground
 * @param {Function} [subclass] a class that extends the type
 */
function ownPair(type, ground, subclass) {
  const { factory } = type;
  const handler = factory ? factory.nextHandler() : type.handler;
  // A factory may hand out again a class whose prototype has become an earlier step's layer.
  const earlier = factory && pairOfConstructor(handler.run);
  let members = type.currentMembers();
  if (subclass) members = new Members(subclass.prototype, type.handler.prototype);
  else if (earlier) members = earlier.members;
  else if (factory) {
    const added = factory.addedMembers(members);
    members = new Members(handler.prototype, handler.prototype);
    members.overrides = added;
  }

  if (subclass) members.subclass = subclass;

  const pair = new Pair(type, ground, handler, members);
  const isCustom = hasCustomWiring(type);
  const isFresh = factory?.hasJustMade(handler) && !earlier && handler.run.name === type.name;
  if (isFresh && !subclass && !isCustom) return pair.wireThroughHandler();
  if (factory) teach(handler.run);
  return isCustom ? pair : pair.wire();
}

/**
 * An instance for which none of the user's code has run: no factory, handler or hook.
 * @param {Type} type
 * @param {Ground} ground
 * @param {unknown[] | undefined} args
 * @param {number} timestamp
 */
function createBlank(type, ground, args, timestamp) {
  const isShared = sharesLayers(type);
  const pair = isShared
    ? sharedPair(type, ground)
    : new Pair(type, ground, type.handler, type.currentMembers()).wire();
  const record = new InstanceRecord(pair, args, timestamp);
  if (!isShared) pair.record = record;
  return pair.createBlank(record);
}

module.exports = { sharesLayers, sharedPair, retire, ownPair, createBlank };
