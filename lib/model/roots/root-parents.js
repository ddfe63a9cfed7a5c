'use strict';

const { isBoxedPrimitive } = require('../../support/host.js');
const { isError, isObjectPrototype } = require('../../support/values.js');
const { membersOf } = require('../members.js');
const { PlainParent } = require('./plain-parent.js');
const { ForeignParent, ProxyParent } = require('./proxy-parent.js');
const { SubtypeNames } = require('./subtype-names.js');

/** @import { Type } from '../../registry/type.js' */
/** @import { InstanceApi, RootParent } from './root-parent.js' */

/** Gives the instances of a type a parent when they are not built on an instance. */
class RootParents {
  /** @type {(RootParent & { isOutdated?: boolean }) | undefined} */
  #standard;
  #type;
  #api;

  /**
   * @param {Type} type
   * @param {InstanceApi} api
   * @param {RootParents} [ofParentType]
   */
  constructor(type, api, ofParentType) {
    this.#type = type;
    this.#api = api;
    /** @type {SubtypeNames} */
    this.subtypeNames = ofParentType?.subtypeNames ?? new SubtypeNames();
    if (ofParentType) this.subtypeNames.add(type.name);
    // Existing roots inherit from the type's prototype, and must not list a new member as data.
    type.onMemberAdded = (key) => this.#standard?.addName(key);
  }

  /**
   * The root parent for `new Type()`.
   * @returns {RootParent}
   */
  standard() {
    if (this.#standard !== undefined && !this.#standard.isOutdated) return this.#standard;
    const { parent, proto } = this.#type;
    this.#standard = parent ? new ProxyParent(proto, this.#api) : this.#createForRootType();
    this.#standard.isDefault = true;
    return this.#standard;
  }

  #createForRootType() {
    const type = this.#type;
    const above = Object.getPrototypeOf(type.handler.prototype);
    const hasBaseClass = type.handler.needsNew && above !== null && !isObjectPrototype(above);
    const rootParent = new PlainParent(type.proto, this.#api, hasBaseClass);
    // Members of base classes are behaviour, so keep them out of an instance's fields.
    for (const key of membersOf(type).inheritedKeys) rootParent.addName(key);
    this.subtypeNames.settleOn(rootParent);
    return rootParent;
  }

  /**
   * The root parent for `Type.call(value)`.
   * @param {unknown} value an existing object or a primitive
   * @param {typeof ForeignParent} [Kind]
   * @returns {RootParent}
   */
  on(value, Kind = ForeignParent) {
    if (value === null) return new ProxyParent(this.#type.proto, this.#api, convertingTo(null));
    const object = Object(value);
    const overrides = isBoxedPrimitive(object) ? convertingTo(object.valueOf()) : undefined;
    const rootParent = new Kind(object, this.#api, overrides);
    rootParent.isErrored = isError(object);
    return rootParent;
  }
}

/**
 * @param {unknown} primitive
 * @returns {PropertyDescriptorMap}
 */
function convertingTo(primitive) {
  return { [Symbol.toPrimitive]: { value: () => primitive, writable: true, configurable: true } };
}

module.exports = { RootParents };
