'use strict';

const { mayBeProxy } = require('../../support/host.js');
const { isObject } = require('../../support/values.js');
const { BaseBuilder } = require('../base.js');
const { membersOf } = require('../../model/members.js');
const { InstanceRecord, ownRecordOf, stamp } = require('../../model/record.js');
const { runOn, runWithNew } = require('../../model/run.js');
const { Scaffold } = require('../scaffold.js');
const { ChainedLayers } = require('./layers.js');

/** @import { Building } from '../base.js' */

const { isPrototypeOf } = Object.prototype;

/**
 * Makes instances whose prototype chain runs through their parent.
 * @implements {Building}
 */
class ChainedBuilder extends BaseBuilder {
  /** @type {Building['newLayers']} */
  newLayers(parent, handler, members) {
    return new ChainedLayers(this.type, handler, members, parent);
  }

  /** @type {Building['run']} */
  run(record) {
    const { layers } = record;
    // Without `awaitReturn` a class may never return `this`, so a scaffold has to capture it.
    if (layers.lacksRealPrototypes || (layers.needsNew && !this.type.options.awaitReturn))
      return new Scaffold(layers).run(record);
    if (layers.needsNew) return this.#runClass(record);
    return runOn(layers.handler, layers.instantiate(record), record.args);
  }

  /** @type {Required<Building>['damageTo']} */
  damageTo({ layers, self }) {
    const isOnLayer =
      Object.getPrototypeOf(self) === layers.layer || isPrototypeOf.call(layers.layer, self);
    if (!isOnLayer && !isObject(self.constructor)) return 'should inherit from some instance';
    const { name } = layers.target;
    const expected = this.type.parent?.name;
    return name === expected ? undefined : `should inherit from ${expected} but made on ${name}`;
  }

  /**
   * The layers that `parent`'s children of this type share. Rebuilt if the members have changed.
   * @type {Building['sharedLayers']}
   */
  sharedLayers(parent, isWatched) {
    if (isWatched) return undefined;
    const { type } = this;
    const { childLayers: others } = parent;
    const known = /** @type {ChainedLayers | undefined} */ (
      others instanceof Map ? others.get(type) : others
    );
    if (known?.type === type && known.record === undefined && known.isCurrent) return known;

    const layers = this.newLayers(parent, type.handler, membersOf(type)).wire();
    // A long-lived parent must not keep another collection alive.
    if (parent instanceof InstanceRecord && parent.type.collection !== type.collection)
      return layers;
    // Most parents have children of only one type, so create the map only for a second type.
    if (others instanceof Map) others.set(type, layers);
    else if (others === undefined || others.type === type) parent.childLayers = layers;
    else parent.childLayers = new Map().set(others.type, others).set(type, layers);
    return layers;
  }

  /**
   * A class creates its own `this`, which has no record yet. Until it returns, the layers point to
   * the record instead, and any other construction that finds them in use makes its own.
   * @param {InstanceRecord} record
   */
  #runClass(record) {
    const { layers } = record;
    const owner = layers.record;
    let isKnown = false;
    layers.record = record;
    try {
      const result = runWithNew(record);
      isKnown = Object.getPrototypeOf(result) === layers.layer && !mayBeProxy(result);
      if (isKnown && !ownRecordOf(result)) stamp(result, record);
      return result;
    } finally {
      // If the result is a promise, a wrapper or a failure, the real `this` may still have no
      // record. The layers must then keep pointing to it, so they cannot be shared again.
      if (isKnown) layers.record = owner;
      else this.#stopSharing(record);
    }
  }

  /**
   * Removes the layers from the parent's cache, where they would keep their record alive.
   * @param {InstanceRecord} record
   */
  #stopSharing({ layers, parent }) {
    const { childLayers } = parent;
    if (childLayers === layers) parent.childLayers = undefined;
    else if (childLayers instanceof Map && childLayers.get(this.type) === layers)
      childLayers.delete(this.type);
  }
}

module.exports = { ChainedBuilder };
