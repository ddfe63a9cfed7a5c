'use strict';

const { patchInstanceOf } = require('../model/instance-of.js');
const { InstanceRecord, exactRecordOf, stamp } = require('../model/record.js');
const { LayerSource } = require('./layer-source.js');
const { RootParents } = require('./root-parents.js');
const { runOn, runOnScaffold, runWithNew } = require('./run.js');

/** @import { Parent } from '../model/record.js' */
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
    this.rootParents = new RootParents(
      type,
      api,
      type.parent && builderOf(type.parent).rootParents,
    );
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
   * @param {boolean} isWatched
   * @param {Function} [subclass]
   */
  begin(parent, args, isWatched, subclass) {
    const { source } = this;
    const behind = this.behindLayers(parent);
    if (subclass === undefined && this.#canShare(isWatched))
      return new InstanceRecord(source.shared(behind), parent, args, Date.now());
    return source.own(behind, subclass).giveTo(parent, args, Date.now());
  }

  /** @param {InstanceRecord} record */
  run(record) {
    const { layers } = record;
    if (layers.needsNew)
      return (layers.needsScaffold ? runOnScaffold : runWithNew)(record, this.source);
    return runOn(layers.handler, this.instantiate(record), /** @type {unknown[]} */ (record.args));
  }

  /**
   * @param {Parent} parent
   * @param {unknown[] | undefined} args
   * @param {number} timestamp
   * @param {boolean} [isWatched]
   */
  createBlank(parent, args, timestamp, isWatched) {
    const { source } = this;
    const behind = this.behindLayers(parent);
    return this.instantiate(
      this.#canShare(isWatched)
        ? new InstanceRecord(source.shared(behind), parent, args, timestamp)
        : source.plain(behind).giveTo(parent, args, timestamp),
    );
  }

  /** @param {boolean} [isWatched] */
  #canShare(isWatched) {
    return !(isWatched && this.isolatesWatched) && this.source.canShare;
  }

  get isolatesWatched() {
    return true;
  }

  /**
   * What the layers of a child of `parent` stand on.
   * @param {Parent} parent
   */
  behindLayers(parent) {
    return parent;
  }

  /**
   * The instance of `record`, ready for its handler.
   * @param {InstanceRecord} record
   */
  instantiate(record) {
    stamp(Object.create(record.layers.layer), record);
    return record.self;
  }
}

/** @param {Type} type */
function builderOf(type) {
  return /** @type {ChainedBuilder} */ (type.builder);
}

module.exports = { ChainedBuilder, builderOf };
