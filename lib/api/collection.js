'use strict';

const { isInstanceOfCollection } = require('../model/instance-of.js');
const { Collection } = require('../registry/collection.js');
const { define } = require('../registry/define.js');
const { hooksView } = require('../registry/hooks.js');
const { Namespace } = require('../registry/namespace.js');
const { nodeOf } = require('../registry/node.js');
const {
  MNEMONICA,
  MNEMOSYNE,
  SymbolConfig,
  SymbolDefaultTypesCollection,
} = require('../support/constants.js');
const { scopeMethods } = require('./methods.js');
const { defaultNamespace } = require('./namespace.js');
const { equipType } = require('./type.js');

/** @import { AnyObject } from '../support/values.js' */

/**
 * A collection as users hold it: its root types are its own properties, and assigning one
 * defines it.
 * @param {Collection} collection
 */
function publicCollection(collection) {
  const { subtypes } = collection;
  /** @type {AnyObject} */
  const members = {
    ...scopeMethods(collection),
    subtypes,
    namespace: collection.namespace.publicObject,
    get hooks() {
      return hooksView(collection);
    },
    get [SymbolDefaultTypesCollection]() {
      return collection === defaultCollection || undefined;
    },
    get [SymbolConfig]() {
      return collection.config;
    },
    /** @param {unknown} value */
    [Symbol.hasInstance]: (value) => isInstanceOfCollection(value, collection),
  };
  // Loaders tell a type from a plain handler by `candidate.collection[MNEMONICA]`.
  for (const marker of [MNEMONICA, MNEMOSYNE])
    Object.defineProperty(members, marker, { get: () => collection.publicObject });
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
 * @param {Namespace} namespace
 * @param {unknown} config
 */
function createCollection(namespace, config) {
  const collection = new Collection(namespace, config, equipType);
  collection.presentAs(publicCollection(collection));
  return collection;
}

/**
 * Reads `(config?)` and `(namespace, config?)`.
 * @param {unknown} [first]
 * @param {unknown} [config]
 */
function createTypesCollection(first, config) {
  const node = nodeOf(first);
  if (node instanceof Namespace) return createCollection(node, config).publicObject;
  return createCollection(defaultNamespace, first ?? config).publicObject;
}

const defaultCollection = createCollection(defaultNamespace, undefined);

module.exports = { createTypesCollection, defaultCollection };
