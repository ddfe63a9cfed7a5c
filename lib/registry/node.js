'use strict';

const native = require('../native/runtime.js');
const { Stamp, defineField, isObject } = require('../support/values.js');

/** @import { AnyObject } from '../support/values.js' */

/**
 * @typedef {object} Options
 * @property {Function} ModificationConstructor
 * @property {boolean} strictChain
 * @property {boolean} blockErrors
 * @property {boolean} submitStack
 * @property {boolean} awaitReturn
 * @property {boolean} exposeInstanceMethods
 * @property {boolean} isolatePrototypes
 * @property {boolean} instanceMethods
 * @property {boolean} flat
 * @property {boolean} [asClass] of a type
 * @property {string} [name] of a collection
 */

const SWITCHES = native.switchNames();
const OPTION_NAMES = new Set([...native.typeSwitchNames(), 'ModificationConstructor', 'asClass']);

/**
 * The switches that `given` turns on, and those that it turns off, as Rust takes them.
 * @param {AnyObject} given
 * @returns {[on: number, off: number]}
 */
function switchesIn(given) {
  let [on, off] = [0, 0];
  SWITCHES.forEach((name, index) => {
    if (given[name]) on |= 1 << index;
    else if (given[name] !== undefined) off |= 1 << index;
  });
  return [on, off];
}

/** Links the object that users hold to its node. */
class NodeStamp extends Stamp {
  #node;

  /**
   * @param {object} publicObject
   * @param {RegistryNode} node
   */
  constructor(publicObject, node) {
    super(publicObject);
    this.#node = node;
  }

  /** @param {unknown} publicObject */
  static read(publicObject) {
    return isObject(publicObject) && #node in publicObject ? publicObject.#node : undefined;
  }
}

const { read: nodeOf } = NodeStamp;

/**
 * The JavaScript side of a node in a Rust registry: a namespace, a collection or a type. It keeps
 * the functions that Rust knows only by id, and a view of the options that Rust resolved.
 */
class RegistryNode {
  /**
   * The object that users hold.
   * @type {any}
   */
  publicObject;
  /** @type {Map<number, Function>} */
  callbacks = new Map();
  /** @type {Options | undefined} */
  #config;

  /**
   * @param {native.Registry} registry
   * @param {number} id
   * @param {Function} ModificationConstructor
   */
  constructor(registry, id, ModificationConstructor) {
    this.registry = registry;
    this.id = id;
    this.options = /** @type {Options} */ ({ ModificationConstructor });
    this.configure({});
  }

  /** @param {object} publicObject */
  presentAs(publicObject) {
    this.publicObject = new NodeStamp(publicObject, this);
  }

  /**
   * Applies the options in `given`.
   * @param {AnyObject} given
   */
  configure(given) {
    const bits = this.registry.configure(this.id, ...switchesIn(given));
    const options = /** @type {AnyObject} */ (this.options);
    SWITCHES.forEach((name, index) => (options[name] = (bits & (1 << index)) !== 0));
    if (typeof given.ModificationConstructor === 'function') {
      options.ModificationConstructor = given.ModificationConstructor;
    }
  }

  /** The options as users see them: what they assign goes to Rust. */
  get config() {
    return (this.#config ??= new Proxy(this.options, {
      set: (options, key, value) => {
        if (key === 'ModificationConstructor' || SWITCHES.includes(/** @type {string} */ (key)))
          this.configure({ [key]: value });
        else defineField(options, key, value);
        return true;
      },
    }));
  }
}

/**
 * Whether a type's config has an option of this name.
 * @param {PropertyKey} key
 */
function isOptionName(key) {
  return OPTION_NAMES.has(/** @type {string} */ (key));
}

module.exports = { RegistryNode, nodeOf, isOptionName, switchesIn };
