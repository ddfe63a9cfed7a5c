'use strict';

const { Answers } = require('../support/answers.js');
const { MNEMOSYNE, SymbolParentType } = require('../support/constants.js');
const { askCore, errors } = require('../errors/classes.js');
const { RegistryNode, nodeOf } = require('./node.js');

/** @import { Collection } from './collection.js' */
/** @import { Type } from './type.js' */

/** What types are defined in: a collection, or another type. */
class Scope extends RegistryNode {
  /** @type {Map<string, Type>} */
  children = new Map();
  subtypes = new SubtypesMap(this);
  /** @type {Answers<Type> | undefined} */
  #found;

  /**
   * @param {import('../native/runtime.js').Registry} registry
   * @param {number} id
   * @param {Function} ModificationConstructor
   * @param {Collection} [collection] left out by a collection itself
   */
  constructor(registry, id, ModificationConstructor, collection) {
    super(registry, id, ModificationConstructor);
    /** @type {Collection} */
    this.collection = collection ?? /** @type {any} */ (this);
  }

  /**
   * @param {unknown} path
   * @returns {Type | undefined}
   */
  lookup(path) {
    if (typeof path !== 'string') {
      throw new errors.WRONG_TYPE_DEFINITION('arg : type nested path must be a string');
    }
    const { revision, typeCount } = this.collection;
    const found = (this.#found ??= new Answers()).asOf(revision, typeCount);
    return found.get(path) ?? this.#find(path, found);
  }

  /**
   * @param {string} path
   * @param {Answers<Type>} found
   */
  #find(path, found) {
    const id = askCore(() => this.registry.lookup(this.id, path));
    return id === null ? undefined : found.remember(path, this.collection.typeAt(id));
  }

  /**
   * Adds a type that Rust has accepted to the JavaScript side.
   * @param {Type} type
   */
  adopt(type) {
    this.children.set(type.name, type);
    Map.prototype.set.call(this.subtypes, type.name, type.publicObject);
    this.collection.revision++;
  }

  /**
   * Frees a name, so that it can be defined again.
   * @param {string} name
   */
  forget(name) {
    if (!this.registry.forget(this.id, name)) return false;
    this.children.delete(name);
    Map.prototype.delete.call(this.subtypes, name);
    this.collection.revision++;
    return true;
  }
}

/**
 * The `subtypes` map that users see. It always agrees with the registry: `delete` goes through
 * Rust, and `set` throws.
 * @extends {Map<string, any>}
 */
class SubtypesMap extends Map {
  #scope;

  /** @param {Scope} scope */
  constructor(scope) {
    super();
    this.#scope = scope;
  }

  /** @returns {never} */
  set() {
    throw new errors.WRONG_TYPE_DEFINITION('subtypes cannot be set, use define');
  }

  /** @param {string} name */
  delete(name) {
    return this.has(name) && this.#scope.forget(name);
  }

  clear() {
    for (const name of this.keys()) this.delete(name);
  }

  get [MNEMOSYNE]() {
    return this.#scope === this.#scope.collection ? this.#scope.publicObject : undefined;
  }

  get [SymbolParentType]() {
    return this.#scope === this.#scope.collection ? undefined : this.#scope.publicObject;
  }

  /** @param {unknown} subtypes */
  static scopeOf(subtypes) {
    return subtypes instanceof SubtypesMap ? subtypes.#scope : undefined;
  }
}

/**
 * The scope behind a collection, a type or the `subtypes` of either.
 * @param {unknown} value
 * @returns {Scope | undefined}
 */
function scopeOf(value) {
  const node = nodeOf(value);
  return node instanceof Scope ? node : SubtypesMap.scopeOf(value);
}

module.exports = { Scope, scopeOf };
