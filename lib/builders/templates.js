'use strict';

// A template is a step without data. The layers of a flat type stand on one, and so inherit the
// members of the earlier types, and none of their fields.

const { InstanceRecord } = require('../model/record.js');
const { builderOf } = require('./chained.js');

/** @import { Parent } from '../model/record.js' */
/** @import { Type } from '../registry/type.js' */
/** @import { FlatBuilder } from './flat.js' */
/** @import { Layers } from './layers.js' */

/**
 * What the layers of the builder's type stand on, for a child of `parent`.
 * @param {InstanceRecord} parent
 * @param {FlatBuilder} builder
 * @returns {Parent}
 */
function templateFor(parent, builder) {
  const { type } = builder.source;
  const template = parent.type.options.flat
    ? templateOn(parent.layers)
    : templateOfChain(parent, builder);
  // A subtype can be among the earlier steps only if something has left the order of definition.
  return type.parent === parent.type && parent.layers.isInOrder
    ? template
    : without(type, template);
}

/** @param {Layers} layers */
function templateOn(layers) {
  if (layers.template === undefined) {
    layers.template = new InstanceRecord(layers, layers.parent, undefined, NaN);
    layers.template.self = Object.create(layers.layer);
  }
  return layers.template;
}

/**
 * The layers of a chained instance have its parent in them, so templates are made for its types.
 * @param {InstanceRecord} leaf
 * @param {FlatBuilder} builder
 */
function templateOfChain(leaf, builder) {
  const types = /** @type {Set<Type>} */ (new Set());
  for (let step = /** @type {InstanceRecord | undefined} */ (leaf); step; step = step.previous)
    types.add(step.type);
  const { rootParent } = leaf;
  const start = rootParent.isForeign
    ? builder.behindRoot(rootParent)
    : builder.rootParents.standard();
  // A root parent keeps the layers that are put on it, and must not keep another collection alive.
  const isMixed = [...types].some(
    ({ collection }) => collection !== builder.source.type.collection,
  );
  return stack(isMixed ? start.another() : start, [...types].reverse());
}

/**
 * Takes an earlier step of `type` out, whose members the new one would hide anyway. Otherwise a
 * program that repeats steps would make templates without end.
 * @param {Type} type
 * @param {Parent} template
 */
function without(type, template) {
  const later = [];
  for (let step = template; step instanceof InstanceRecord && step.previous; step = step.previous) {
    if (step.type === type) return stack(step.previous, later.reverse());
    later.push(step.type);
  }
  return template;
}

/**
 * @param {Parent} start
 * @param {Type[]} types
 */
function stack(start, types) {
  return types.reduce((below, type) => templateOn(builderOf(type).source.shared(below)), start);
}

module.exports = { templateFor };
