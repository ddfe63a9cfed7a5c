'use strict';

const { TYPE_TITLE_PREFIX } = require('../support/constants.js');
const { errors } = require('../errors/classes.js');
const { isReadByTopologica } = require('../compat/topologica.js');
const { ChainedBuilder } = require('../builders/chained/builder.js');
const { FlatBuilder } = require('../builders/flat/builder.js');
const { construct } = require('../construction/construct.js');
const { hasInstance, isInstanceOfType } = require('../model/instance-of.js');
const { ownerOfConstructor } = require('../model/record.js');
const { runAsBaseClass } = require('../model/run.js');
const native = require('../native/runtime.js');
const { decoratorFor, define } = require('../registry/define.js');
const { hooksView } = require('../registry/hooks.js');
const { instanceApiOf } = require('./instance.js');
const { scopeMethods } = require('./methods.js');
const { nodeOf } = require('../registry/node.js');

/** @import { AnyObject } from '../support/values.js' */
/** @import { Type } from '../registry/type.js' */

/** @type {Map<PropertyKey, (type: Type) => unknown>} */
const PROPERTIES = new Map(
  Object.entries(
    /** @type {Record<string, (type: Type) => unknown>} */ ({
      TypeName: (type) => type.name,
      title: (type) => TYPE_TITLE_PREFIX + type.name,
      prototype: (type) => type.handOutPrototype(),
      proto: (type) => type.handOutPrototype(),
      isSubType: (type) => type.parent !== undefined,
      parentType: (type) => type.parent?.publicObject ?? null,
      subtypes: (type) => type.subtypes,
      collection: (type) => type.collection.publicObject,
      namespace: (type) => type.collection.namespace.publicObject,
      config: (type) => type.config,
      hooks: hooksView,
      stack: (type) => type.definitionTrace.split('\n'),
      constructHandler: (type) => type.factory?.make ?? type.handler.asFactory,
      __type__: (type) => type.publicObject,
      TypeProxy: (type) => type.publicObject,
    }),
  ),
);

/**
 * A type as users hold it. It is a Proxy because `Type.Sub = handler` is a definition.
 * @implements {ProxyHandler<Function>}
 */
class TypeTraps {
  #type;
  /** @type {AnyObject} */
  #methods;
  #hasInstance;

  /** @param {Type} type */
  constructor(type) {
    this.#type = type;
    this.#methods = scopeMethods(type);
    /**
     * @this {Function}
     * @param {unknown} value
     */
    this.#hasInstance = function (value) {
      return this === type.publicObject
        ? isInstanceOfType(value, type)
        : hasInstance.call(this, value);
    };
  }

  /**
   * @param {Function} _
   * @param {unknown[]} args
   * @param {Function} newTarget
   */
  construct(_, args, newTarget) {
    const type = this.#type;
    if (newTarget === type.publicObject) return construct(type, type.builder.defaultParent(), args);
    // `super()` in a class that extends the type. That class may be a type's handler itself.
    if (ownerOfConstructor(newTarget)) return runAsBaseClass(type, args, newTarget);
    return construct(type, type.builder.defaultParent(), args, { subclass: newTarget });
  }

  /**
   * `Type.call(object)` builds on the object. With no receiver, or as `collection.Type()`, the
   * call gives a class decorator.
   * @param {Function} _
   * @param {unknown} receiver
   * @param {unknown[]} args
   */
  apply(_, receiver, args) {
    const type = this.#type;
    if (receiver === undefined || nodeOf(receiver)) return decoratorFor(type, args[0]);
    return construct(type, type.builder.parentFor(receiver), args);
  }

  /**
   * @param {Function} target
   * @param {string | symbol} key
   * @param {unknown} receiver
   */
  get(target, key, receiver) {
    if (key === Symbol.hasInstance) return this.#hasInstance;
    if (key === 'name' && isReadByTopologica(this.get)) return '';
    const type = this.#type;
    if (Object.hasOwn(this.#methods, key)) return this.#methods[key];
    const property = PROPERTIES.get(key);
    if (property) return property(type);
    const subtype = type.children.get(/** @type {string} */ (key));
    if (subtype) return subtype.publicObject;
    if (!this.#isStatic(target, key)) return Reflect.get(target, key, receiver);
    // Read a static getter on the class itself, because it may use a private field.
    return Reflect.get(type.handler.run, key);
  }

  /**
   * @param {Function} target
   * @param {string | symbol} key
   */
  has(target, key) {
    if (Object.hasOwn(this.#methods, key) || PROPERTIES.has(key) || key in target) return true;
    return this.#type.children.has(/** @type {string} */ (key)) || this.#isStatic(target, key);
  }

  /**
   * @param {Function} target
   * @param {string | symbol} key
   * @param {unknown} value
   * @param {unknown} receiver
   */
  set(target, key, value, receiver) {
    const type = this.#type;
    if (receiver !== type.publicObject || typeof key === 'symbol')
      return Reflect.set(target, key, value, receiver);
    if (key === 'prototype') {
      type.addMembers(value);
      return true;
    }
    // Compilers set a decorated class's static fields on what the decorator returned.
    const isNewStatic =
      type.handler.isClass && (typeof value !== 'function' || !native.isTypeName(key));
    if (isNewStatic || this.#isStatic(target, key))
      return Reflect.set(type.handler.run, key, value);
    if (typeof value !== 'function') {
      throw new errors.WRONG_TYPE_DEFINITION('should use function for type definition');
    }
    if (key === '')
      throw new errors.WRONG_TYPE_DEFINITION('should use non empty string as TypeName');
    define(type, [key, value]);
    return true;
  }

  /**
   * @param {Function} target
   * @param {string | symbol} key
   */
  getOwnPropertyDescriptor(target, key) {
    if (!this.#isStatic(target, key)) return Reflect.getOwnPropertyDescriptor(target, key);
    const descriptor = Reflect.getOwnPropertyDescriptor(this.#type.handler.run, key);
    return descriptor && { ...descriptor, configurable: true };
  }

  /**
   * @param {Function} target
   * @param {string | symbol} key
   */
  #isStatic(target, key) {
    return !(key in target) && key in this.#type.handler.run;
  }
}

/**
 * Makes a type that the registry has accepted ready for use.
 * @param {Type} type
 */
function equipType(type) {
  const Builder = type.options.flat ? FlatBuilder : ChainedBuilder;
  type.builder = new Builder(type, instanceApiOf(type));
  type.builder.adoptHandler();
  type.presentAs(new Proxy(type.namedFunction, new TypeTraps(type)));
}

module.exports = { equipType };
