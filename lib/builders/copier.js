'use strict';

// How a flat step gets its parent's fields. As in a spread, no setter runs and nothing is in the way.

const { USES_WHEN_HOT, generate } = require('../support/generate.js');
const { isProxy } = require('../support/host.js');
const { defineField, isSameList } = require('../support/values.js');
const { allocatorFor } = require('./allocator.js');

/** @import { AnyObject } from '../support/values.js' */
/** @import { Layers } from './layers.js' */

/** With fewer, checking the keys costs what it saves. */
const MIN_COMPILED_KEYS = 12;
/** With more, an object is a dictionary however it is filled. */
const MAX_COMPILED_KEYS = 240;

/** Makes and fills the flat instances that share their layers. */
class Copier {
  #layers;
  /** @type {PropertyKey[] | undefined} */
  #guardedKeys;
  /** @type {(new () => object) | undefined} */
  #Allocator;
  /** @type {{ keys: string[], copy: (instance: object, source: object) => void } | undefined} */
  #compiled;
  #uses = 0;
  #misses = 0;

  /** @param {Layers} layers */
  constructor(layers) {
    this.#layers = layers;
  }

  /** An object on the layer, without fields. */
  allocate() {
    if (this.#Allocator !== undefined) return new this.#Allocator();
    const { layer, uses } = this.#layers;
    if (uses > 1) this.#Allocator = allocatorFor(layer);
    return Object.create(layer);
  }

  /**
   * @param {object} instance one on the layer, without fields
   * @param {AnyObject} source
   */
  copy(instance, source) {
    if (++this.#uses === USES_WHEN_HOT) this.#compileFor(source);
    if (this.#compiled !== undefined && this.#fitsCompiled(this.#compiled.keys, source))
      this.#compiled.copy(instance, source);
    else if (this.#canAssign(source)) Object.assign(instance, source);
    else defineAll(instance, source);
  }

  /**
   * The same for the `this` of a class, which may have its class fields already. They keep their
   * values, and go to the places that an assignment would have given them.
   * @param {object} instance
   * @param {AnyObject} source
   */
  copyBeforeOwn(instance, source) {
    const keys = Reflect.ownKeys(instance);
    if (keys.length === 0) return this.copy(instance, source);

    const own = Object.getOwnPropertyDescriptors(instance);
    // Last first, which V8 can undo without making the object a dictionary.
    const fixed = keys.reverse().filter((key) => !Reflect.deleteProperty(instance, key));
    if (fixed.length === 0) this.copy(instance, source);
    else defineAll(instance, source, fixed);
    Object.defineProperties(instance, own);
  }

  /**
   * Assigning is several times faster than defining, and the same unless a member objects.
   * @param {AnyObject} source
   */
  #canAssign(source) {
    const keys = (this.#guardedKeys ??= guardedKeysOf(this.#layers));
    for (let i = 0; i < keys.length; i++) if (Object.hasOwn(source, keys[i])) return false;
    return true;
  }

  /**
   * The parents of a type mostly have the same keys, and code for those is faster again.
   * @param {AnyObject} source
   */
  #compileFor(source) {
    const keys = Object.keys(source);
    if (keys.length < MIN_COMPILED_KEYS || keys.length > MAX_COMPILED_KEYS) return;
    if (!this.#canAssign(source)) return;
    const stores = keys.map((_, i) => `instance[c${i}] = source[c${i}];`);
    const copy = generate(`(instance, source) => { ${stores.join(' ')} }`, keys);
    this.#compiled = copy && { keys, copy };
  }

  /**
   * @param {string[]} keys
   * @param {AnyObject} source
   */
  #fitsCompiled(keys, source) {
    if (isSameList(keys, Object.keys(source)) && Object.getOwnPropertySymbols(source).length === 0)
      return true;
    // Data whose keys vary would pay for the check and gain nothing.
    if (++this.#misses > this.#uses / 4) this.#compiled = undefined;
    return false;
  }
}

/**
 * The keys under which the prototypes have an accessor or a read-only value. The accessors of the
 * root parent, and the `__proto__` that it replaces, make a field when they are assigned to.
 * @param {Layers} layers
 */
function guardedKeysOf({ layer, rootParent }) {
  const keys = [];
  for (let holder = layer; holder !== null; holder = Object.getPrototypeOf(holder)) {
    if (holder === rootParent.self && rootParent.isForeign) break;
    if (holder === rootParent.self || isProxy(holder)) continue;
    for (const key of Reflect.ownKeys(holder)) {
      const isGuarded = !Object.getOwnPropertyDescriptor(holder, key)?.writable;
      if (isGuarded && key !== '__proto__') keys.push(key);
    }
  }
  return keys;
}

/**
 * @param {object} instance
 * @param {AnyObject} source
 * @param {PropertyKey[]} [except]
 */
function defineAll(instance, source, except = []) {
  const fields = { ...source };
  for (const key of Reflect.ownKeys(fields))
    if (!except.includes(key)) defineField(instance, key, fields[key]);
}

module.exports = { Copier };
