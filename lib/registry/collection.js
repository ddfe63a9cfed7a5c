'use strict';

const { SymbolConfig, SymbolDefaultTypesCollection } = require('../constants.js');
const native = require('../native/runtime.js');
const { isObject } = require('../values.js');
const { define } = require('./define.js');
const { hooksView } = require('./hooks.js');
const { scopeMethods } = require('./methods.js');
const { Namespace, defaultNamespace, wellTyped } = require('./namespace.js');
const { nodeOf } = require('./node.js');
const { Scope } = require('./scope.js');
const { createTypeFacade } = require('./type-facade.js');

/** @import { AnyObject } from '../values.js' */
/** @import { Type } from './type.js' */

/** A set of root types. It owns one Rust registry, which is freed with it. */
class Collection extends Scope {
  /** Moves on whenever a name is taken or freed. */
  revision = 0;
  /** @type {Type[]} */
  #types = [];

  /**
   * @param {Namespace} namespace
   * @param {unknown} config
   */
  constructor(namespace, config) {
    const registry = new native.Registry(namespace.registry);
    super(registry, 0, namespace.options.ModificationConstructor);
    this.key = registry.key();
    this.namespace = namespace;
    if (isObject(config)) this.configure(wellTyped(config));
    this.presentAs(createFacade(this));
  }

  /** @param {Type} type */
  add(type) {
    type.presentAs(createTypeFacade(type));
    this.#types[type.id] = type;
  }

  /** @param {number} id a node of this collection's registry */
  typeAt(id) {
    return this.#types[id];
  }
}

/**
 * A collection as users hold it: its root types are its own properties, and assigning one
 * defines it.
 * @param {Collection} collection
 */
function createFacade(collection) {
  const { subtypes } = collection;
  /** @type {AnyObject} */
  const members = {
    ...scopeMethods(collection),
    subtypes,
    namespace: collection.namespace.facade,
    get hooks() {
      return hooksView(collection);
    },
    get [SymbolDefaultTypesCollection]() {
      return collection === defaultCollection || undefined;
    },
    get [SymbolConfig]() {
      return collection.config;
    },
  };
  /** @param {string | symbol} key */
  const typeNamed = (key) => subtypes.get(/** @type {string} */ (key));
  return new Proxy(Object.create(members), {
    get: (target, key) => typeNamed(key) ?? target[key],
    has: (target, key) => typeNamed(key) !== undefined || key in target,
    set(target, key, value) {
      if (typeof key === 'symbol') return Reflect.set(target, key, value);
      define(collection, [key, value ?? null]);
      return true;
    },
    ownKeys: (target) => [...new Set([...subtypes.keys(), ...Reflect.ownKeys(target)])],
    getOwnPropertyDescriptor(target, key) {
      const value = typeNamed(key);
      if (value === undefined) return Reflect.getOwnPropertyDescriptor(target, key);
      return { value, writable: true, enumerable: true, configurable: true };
    },
  });
}

/**
 * Reads `(config?)` and `(namespace, config?)`.
 * @param {unknown} [first]
 * @param {unknown} [config]
 */
function createTypesCollection(first, config) {
  const node = nodeOf(first);
  if (node instanceof Namespace) return new Collection(node, config).facade;
  return new Collection(defaultNamespace, first ?? config).facade;
}

const defaultCollection = new Collection(defaultNamespace, undefined);

module.exports = { Collection, createTypesCollection, defaultCollection };
