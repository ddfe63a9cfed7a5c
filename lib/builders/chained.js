'use strict';

const { patchInstanceOf } = require('../instance/instance-of.js');
const { InstanceRecord, exactRecordOf } = require('../instance/record.js');
const { LayerSource } = require('./layer-source.js');
const { RootParents } = require('./root-parents.js');
const { runOn, runWithNew } = require('./run.js');

/** @import { Parent } from '../instance/record.js' */
/** @import { Type } from '../registry/type.js' */
/** @import { Builder, InstanceApi } from './index.js' */

/**
 * Makes instances whose prototype chain runs through their parent.
 * @implements {Builder}
 */
class ChainedBuilder {
  /**
   * @param {Type} type
   * @param {InstanceApi} api
   */
  constructor(type, api) {
    /** @type {RootParents} */
    this.rootParents = new RootParents(type, api, builderOf(type.parent)?.rootParents);
    this.source = new LayerSource(type, this.rootParents);
    patchInstanceOf(type.handler.run);
  }

  defaultParent() {
    return this.rootParents.standard();
  }

  /** @param {unknown} value */
  parentFor(value) {
    return exactRecordOf(value) ?? this.rootParents.on(value);
  }

  /**
   * @param {Parent} parent
   * @param {unknown[]} args
   * @param {Function} [subclass] a class that extends the type, and whose `super()` this is
   */
  begin(parent, args, subclass) {
    const { source } = this;
    if (subclass === undefined && source.canShare)
      return new InstanceRecord(source.shared(parent), parent, args, Date.now());
    return source.own(parent, subclass).giveTo(parent, args, Date.now());
  }

  /** @param {InstanceRecord} record */
  run(record) {
    const { layers } = record;
    const args = /** @type {unknown[]} */ (record.args);
    if (layers.needsNew) return runWithNew(record, args, this.source);
    return runOn(layers.handler, layers.createBlank(record), args);
  }

  /**
   * @param {Parent} parent
   * @param {unknown[] | undefined} args
   * @param {number} timestamp
   */
  createBlank(parent, args, timestamp) {
    const { source } = this;
    const record = source.canShare
      ? new InstanceRecord(source.shared(parent), parent, args, timestamp)
      : source.plain(parent).giveTo(parent, args, timestamp);
    return record.layers.createBlank(record);
  }
}

/** @param {Type | undefined} type */
function builderOf(type) {
  return /** @type {ChainedBuilder | undefined} */ (type?.builder);
}

module.exports = { ChainedBuilder };
