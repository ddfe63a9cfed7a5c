'use strict';

const { warn } = require('../../support/host.js');
const { BaseBuilder } = require('../builder.js');
const { InstanceRecord } = require('../record.js');
const { runOn } = require('../run.js');
const { Scaffold } = require('../scaffold.js');
const { extendsFlatStep, runFlatStep } = require('./flat-step.js');
const { FlatLayers } = require('./layers.js');
const { FlatScaffold } = require('./scaffold.js');
const { baseFor, layersOn } = require('./trie.js');

/** @import { Building } from '../builder.js' */

/**
 * Makes instances that start as a copy of their parent's fields.
 * @implements {Building}
 */
class FlatBuilder extends BaseBuilder {
  /**
   * Caches the layers for steps that come in the order of definition, so most steps skip the trie.
   * @type {FlatLayers | undefined}
   */
  #usual;

  adoptHandler() {
    super.adoptHandler();
    const { handler, path } = this.type;
    if (!handler.needsNew || !handler.deletesField || extendsFlatStep(handler)) return;
    warn(
      `[ ${path} ] makes its own \`this\`, which has its parent's fields only from the first read or assignment on, so a \`delete\` before that does nothing. Write it as a class that extends FlatStep.`,
      'MNEMONICA_FLAT_DELETE',
    );
  }

  /** @type {Building['sharedLayers']} */
  sharedLayers(parent) {
    const usual = this.#usual;
    const below = parent instanceof InstanceRecord ? parent.layers : parent.common;
    if (usual?.below === below && usual.isCurrent) return usual;
    const layers = layersOn(baseFor(this.type, parent), this.type);
    if (layers.isInOrder && !layers.isOfOneChain) this.#usual = layers;
    return layers;
  }

  /** @type {Building['newLayers']} */
  newLayers(parent, handler, members) {
    return new FlatLayers(this.type, handler, members, baseFor(this.type, parent));
  }

  /** @type {Building['run']} */
  run(record, prepare) {
    const layers = /** @type {FlatLayers} */ (record.layers);
    if (layers.needsNew && !layers.isOfFlatStep) return FlatScaffold.runClass(record, prepare);
    const instance = layers.instantiate(record);
    prepare?.(instance);
    if (layers.needsNew) return runFlatStep(record);
    if (layers.lacksRealPrototypes) return new Scaffold(layers).run(record, instance);
    return runOn(layers.handler, instance, record.args);
  }

  /** A flat step has a copy of its parent, so nothing that happens to the parent can break it. */
  damageTo() {
    return undefined;
  }
}

module.exports = { FlatBuilder };
