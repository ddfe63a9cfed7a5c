'use strict';

const native = require('../native/runtime.js');
const { Answers } = require('../support/answers.js');
const { isObject } = require('../support/values.js');
const { wellTyped } = require('./namespace.js');
const { Scope } = require('./scope.js');

/** @import { Namespace } from './namespace.js' */
/** @import { Type } from './type.js' */

/** How many collections were given no name. The default one is made first. */
let unnamed = 0;

/** A set of root types. It owns one Rust registry, which is freed with it. */
class Collection extends Scope {
  /** Increases whenever a name is taken or freed. */
  revision = 0;
  /** @type {Type[]} */
  #types = [];
  /** @type {Answers<Type>} */
  #byPath = new Answers();
  #equip;

  /**
   * @param {Namespace} namespace
   * @param {unknown} config
   * @param {(type: Type) => void} equip gives a new type its builder and its public object
   */
  constructor(namespace, config, equip) {
    const registry = new native.Registry(namespace.registry);
    super(registry, 0, namespace.options.ModificationConstructor);
    this.key = registry.key();
    this.namespace = namespace;
    this.#equip = equip;
    if (isObject(config)) this.configure(wellTyped(config));
    const given = isObject(config) ? config.name : undefined;
    /** The name in exported lineage graphs. It need not be unique. */
    this.name = this.options.name = typeof given === 'string' && given ? given : nextName();
  }

  /** @param {Type} type */
  add(type) {
    this.#equip(type);
    this.#types[type.id] = type;
  }

  /** One more than the highest id of a type, including types that were removed. */
  get typeCount() {
    return this.#types.length;
  }

  /** @param {number} id a node of this collection's registry */
  typeAt(id) {
    return this.#types[id];
  }

  /**
   * The type at exactly `path`. Unlike `lookup`, this accepts no other spelling.
   * @param {string} path
   */
  typeAtPath(path) {
    const known = this.#byPath.asOf(this.revision, this.typeCount).get(path);
    if (known) return known;
    const [first, ...others] = path.split('.');
    let type = this.children.get(first);
    for (const name of others) type = type?.children.get(name);
    return type && this.#byPath.remember(path, type);
  }
}

function nextName() {
  return unnamed++ === 0 ? 'defaultTypes' : `collection_${unnamed - 1}`;
}

module.exports = { Collection };
