'use strict';

const { warn } = require('../../support/host.js');
const { BaseBuilder } = require('../base.js');
const { runOn } = require('../../model/run.js');
const { Scaffold } = require('../scaffold.js');
const { extendsFlatStep, runFlatStep } = require('./flat-step.js');
const { FlatLayers } = require('./layers.js');
const { FlatScaffold } = require('./scaffold.js');
const { baseFor, layersOn } = require('./trie.js');

/** @import { Building } from '../base.js' */

/**
 * Makes instances that start as a copy of their parent's fields.
 * @implements {Building}
 */
class FlatBuilder extends BaseBuilder {
  adoptHandler() {
    super.adoptHandler();
    const { handler, path } = this.type;
    if (!handler.needsNew || !handler.deletesField || extendsFlatStep(handler.prototype)) return;
    warn(
      `[ ${path} ] makes its own \`this\`, which has its parent's fields only from the first read or assignment on, so a \`delete\` before that does nothing. Write it as a class that extends FlatStep.`,
      'MNEMONICA_FLAT_DELETE',
    );
  }

  /** @type {Building['sharedLayers']} */
  sharedLayers(parent) {
    const { type } = this;
    if (type.usualLayers?.fit(parent)) return type.usualLayers;
    const layers = layersOn(baseFor(type, parent), type);
    if (layers.isInOrder && !layers.isOfOneChain) type.usualLayers = layers;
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
    if (layers.isJustCalled) return runOn(layers.handler, instance, record.args);
    return layers.needsNew ? runFlatStep(record) : new Scaffold(layers).run(record, instance);
  }
}

module.exports = { FlatBuilder };
