'use strict';

// The prototypes of flat instances form a trie: one pair of layers for each sequence of types.

const { isPlain } = require('../../support/values.js');
const { membersOf } = require('../../model/members.js');
const { InstanceRecord } = require('../../model/record.js');
const { CopiedParent } = require('./copied-parent.js');
const { FlatLayers } = require('./layers.js');
const { Order, RecentOrders } = require('./orders.js');

/** @import { Type } from '../../registry/type.js' */
/** @import { Parent } from '../../model/record.js' */
/** @import { RootParent } from '../../model/roots/root-parent.js' */
/** @typedef {FlatLayers | RootParent} Base what a step's layers inherit from */

/**
 * Both keys are weak, so that neither collection of a merge keeps the other alive.
 * @type {WeakMap<Base, WeakMap<Type, FlatLayers | Order>>}
 */
const branches = new WeakMap();

/** @param {Type} type */
function ordersOf(type) {
  return (type.recentOrders ??= new RecentOrders());
}

/**
 * The shared layers of `type` on `below`; new ones if the type's members have changed.
 * @param {Base} below
 * @param {Type} type
 */
function layersOn(below, type) {
  const branch = branches.get(below) ?? new WeakMap();
  const held = branch.get(type);
  const known = held instanceof Order ? ordersOf(type).use(held, below) : held;
  if (known?.isCurrent) return known;

  const layers = new FlatLayers(type, type.handler, membersOf(type), below).wire();
  branch.set(type, layers.isInOrder || layers.isOfOneChain ? layers : ordersOf(type).add(layers));
  branches.set(below, branch);
  return layers;
}

/**
 * What the layers of `type` inherit from, for a child of `parent`.
 * @param {Type} type
 * @param {Parent} parent
 * @returns {Base}
 */
function baseFor(type, parent) {
  if (!(parent instanceof InstanceRecord))
    return parent.isForeign ? baseForObject(type, parent) : parent.common;
  const { layers } = parent;
  return without(type, layers instanceof FlatLayers ? layers : baseForChain(type, parent));
}

/**
 * Copying a plain object is enough. Any other object stays in the prototype chain, for its methods.
 * @param {Type} type
 * @param {RootParent} rootParent
 */
function baseForObject({ builder }, { isForeign, end }) {
  const { rootParents } = builder;
  return isForeign && !isPlain(end) ? rootParents.on(end, CopiedParent) : rootParents.standard();
}

/**
 * A chained parent's layers inherit from instances, so build flat layers for the same types.
 * @param {Type} type
 * @param {InstanceRecord} leaf
 */
function baseForChain(type, leaf) {
  const types = /** @type {Set<Type>} */ (new Set());
  for (let step = /** @type {InstanceRecord | undefined} */ (leaf); step; step = step.previous)
    types.add(step.type);
  return [...types].reduceRight(
    layersOn,
    /** @type {Base} */ (baseForObject(type, leaf.rootParent)),
  );
}

/**
 * Removes an earlier step of `type` from `base`; the new step would hide its members anyway.
 * Otherwise a program that repeats a step in a loop would need new layers for each turn.
 * @param {Type} type
 * @param {Base} base
 * @returns {Base}
 */
function without(type, base) {
  const later = [];
  let step = base;
  for (; step instanceof FlatLayers && step.below instanceof FlatLayers; step = step.below) {
    if (step.type === type) return later.reduceRight(layersOn, step.below);
    later.push(step.type);
  }
  return base;
}

module.exports = { baseFor, layersOn };
