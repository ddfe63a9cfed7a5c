'use strict';

// The prototypes of flat instances form a trie: one pair of layers for each sequence of types.

const { isPlain } = require('../../support/values.js');
const { membersOf } = require('../members.js');
const { InstanceRecord } = require('../record.js');
const { CopiedParent } = require('./copied-parent.js');
const { FlatLayers } = require('./layers.js');

/** @import { Type } from '../../registry/type.js' */
/** @import { Parent } from '../record.js' */
/** @import { RootParent } from '../roots/root-parent.js' */
/** @typedef {FlatLayers | RootParent} Base what layers stand on */

/**
 * Both keys are weak, so that neither collection of a merge keeps the other alive.
 * @type {WeakMap<Base, WeakMap<Type, FlatLayers | WeakRef<FlatLayers>>>}
 */
const branches = new WeakMap();

/**
 * The shared layers of `type` on `below`; new ones if the type's members have changed.
 * @param {Base} below
 * @param {Type} type
 */
function layersOn(below, type) {
  const branch = branches.get(below) ?? new WeakMap();
  const held = branch.get(type);
  const known = held instanceof FlatLayers ? held : held?.deref();
  if (known?.isCurrent) return /** @type {FlatLayers} */ (known);

  const layers = new FlatLayers(type, type.handler, membersOf(type), below).wire();
  // With `strictChain: false` there is no end to the orders of steps. So the layers of such an
  // order last only as long as an instance has them, which is as long as any could be compared.
  branch.set(type, layers.isInOrder || layers.isOfOneChain ? layers : new WeakRef(layers));
  branches.set(below, branch);
  return layers;
}

/**
 * What the layers of `type` stand on, for a child of `parent`.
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
 * A plain object has nothing but its fields. Any other has to stay behind the step, for its methods.
 * @param {Type} type
 * @param {RootParent} rootParent
 */
function baseForObject({ builder }, { isForeign, end }) {
  const { rootParents } = builder;
  return isForeign && !isPlain(end) ? rootParents.on(end, CopiedParent) : rootParents.standard();
}

/**
 * The layers of a chained instance have its parent in them, so flat ones are made for its types.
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
 * Takes an earlier step of `type` out, whose members the new one would hide anyway. Otherwise a
 * program that repeats steps would need new layers for each.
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
