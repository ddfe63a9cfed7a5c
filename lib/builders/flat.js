'use strict';

const { errors } = require('../errors/classes.js');
const { InstanceRecord, stamp } = require('../model/record.js');
const { NO_FIELDS, fieldSourceOf } = require('../reading/parent-fields.js');
const { isPlain } = require('../support/values.js');
const { ChainedBuilder } = require('./chained.js');
const { Copier } = require('./copier.js');
const { runOn, runOnScaffold } = require('./run.js');
const { templateFor } = require('./templates.js');

/** @import { Parent } from '../model/record.js' */
/** @import { Layers } from './layers.js' */
/** @import { RootParent } from './root-parent.js' */
/** @import { Furnisher } from './scaffold.js' */

/** @type {Furnisher} */
const FOR_CLASSES = {
  furnish(instance, { parent, layers }) {
    const source = fieldSourceOf(parent);
    if (source === NO_FIELDS) return;
    if (!Object.isExtensible(instance)) {
      throw new errors.WRONG_MODIFICATION_PATTERN(
        `[ ${layers.type.name} ] locked its instance before it had its parent's fields: read or assign a field first`,
      );
    }
    copierOf(layers).copyBeforeOwn(instance, source);
  },
  willHave: (key, { parent }) => Object.hasOwn(fieldSourceOf(parent), key),
};

/**
 * Makes instances that start as a copy of their parent's fields. Their layers are those of a chain,
 * but stand on a template in place of the parent, and so serve every instance of the type.
 */
class FlatBuilder extends ChainedBuilder {
  /**
   * @param {Parent} parent
   * @returns {Parent}
   */
  behindLayers(parent) {
    return parent instanceof InstanceRecord ? templateFor(parent, this) : this.behindRoot(parent);
  }

  /** @param {RootParent} parent */
  behindRoot(parent) {
    if (!parent.isForeign) return parent.common;
    // All that a plain object has is in its fields.
    return isPlain(parent.end)
      ? this.rootParents.standard()
      : this.rootParents.behindCopyOf(parent.end);
  }

  /** A hook that writes to a flat type's prototype writes to that of all its instances. */
  get isolatesWatched() {
    return false;
  }

  /** @param {InstanceRecord} record */
  run(record) {
    const { layers } = record;
    if (layers.needsNew) return runOnScaffold(record, this.source, FOR_CLASSES);
    return runOn(layers.handler, this.instantiate(record), /** @type {unknown[]} */ (record.args));
  }

  /** @param {InstanceRecord} record */
  instantiate(record) {
    const copier = copierOf(record.layers);
    const instance = copier.allocate();
    stamp(instance, record);
    const source = fieldSourceOf(record.parent);
    if (source !== NO_FIELDS) copier.copy(instance, source);
    return instance;
  }
}

/** @param {Layers} layers */
function copierOf(layers) {
  return (layers.copier ??= new Copier(layers));
}

module.exports = { FlatBuilder };
