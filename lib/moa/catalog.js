'use strict';

const { MoaRegistry } = require('../native/runtime.js');
const { defineField } = require('../support/values.js');
const { mixinNotFound, typeNotFound } = require('./errors.js');
const { joinWiring } = require('./wiring.js');

/** @import { Frame } from './interpreter.js' */
/** @import { Dictionary } from './objects.js' */
/** @import { Entry, Section, WrittenDi } from './wiring.js' */

/** @typedef {new (...args: unknown[]) => Dictionary} Constructor */
/** @typedef {new () => object} Mixin */

/**
 * @typedef {object} Type one registration of a name
 * @property {string} name
 * @property {Constructor} Ctor
 * @property {Function} initialise
 * @property {string | undefined} parentName
 * @property {Record<PropertyKey, string> | undefined} mixinNames by alias
 * @property {Section[]} sections
 * @property {Entry} current
 * @property {Entry[]} entries
 * @property {WeakMap<Type | Entry, Cell>} cells its singletons, by what shares them; held here so
 *   that a redefinition discards them all
 */

/** @typedef {{ type: Type, isBuilt: boolean, value: unknown, depth: number }} Cell */

/** A container's native registry, and the JavaScript objects that the registry's names stand for. */
class Catalog {
  registry = new MoaRegistry();
  /** @type {Map<unknown, Type>} */
  types = new Map();
  /** @type {Map<unknown, Mixin>} */
  mixins = new Map();
  /** @type {Map<unknown, (params: unknown) => unknown>} how to resolve a name in this edition */
  resolvers = new Map();
  /** Increases whenever a type is defined or deleted, which makes every plan out of date. */
  edition = 0;
  /** @type {Frame[]} what is being built, also by calls of `resolve` from within constructors */
  frames = [];

  /** @param {unknown} name */
  type(name) {
    const type = this.types.get(name);
    if (type === undefined) throw typeNotFound(name);
    return type;
  }

  /** @param {unknown} name */
  mixin(name) {
    const mixin = this.mixins.get(name);
    if (mixin === undefined) throw mixinNotFound(name);
    return mixin;
  }

  /**
   * Runs no user code, so nothing can throw between updating the registry and updating this view.
   * @param {Omit<Type, 'sections' | 'current' | 'entries' | 'cells'>} type
   * @param {WrittenDi} di
   */
  addType(type, di) {
    const wiring = this.registry.define(type.name, di.current.summary, di.summaries);
    const { current, entries } = joinWiring(di, wiring, (name) => this.type(name).current.shown);
    const { sections } = di;
    this.types.set(type.name, { ...type, sections, current, entries, cells: new WeakMap() });
    this.#startEdition();
  }

  /** @param {string} name */
  deleteType(name) {
    if (!this.types.delete(name)) return;
    this.registry.delete(name);
    this.#startEdition();
  }

  /**
   * @param {string} name
   * @param {Mixin} mixin
   */
  addMixin(name, mixin) {
    this.registry.defineMixin(name);
    this.mixins.set(name, mixin);
  }

  /** @param {string} name */
  deleteMixin(name) {
    if (this.mixins.delete(name)) this.registry.deleteMixin(name);
  }

  clear() {
    this.registry.clear();
    this.types.clear();
    this.mixins.clear();
    this.#startEdition();
  }

  /**
   * Keeps the singleton that was built for an entry.
   * @param {Type} owner
   * @param {Entry} entry
   * @param {Cell} cell
   * @param {unknown} value
   */
  keep(owner, entry, cell, value) {
    cell.value = value;
    cell.isBuilt = true;
    if (!this.#isRegistered(cell.type)) return;
    if (entry.injection?.sharing === 'type') this.registry.settleType(cell.type.name);
    else if (entry.section !== '$proto') this.#settle(owner, entry);
  }

  /**
   * Puts the value of a `$proto` entry on the prototype, for good.
   * @param {Type} owner
   * @param {Entry} entry
   * @param {unknown} value
   */
  fill(owner, entry, value) {
    defineField(owner.Ctor.prototype, entry.key, value);
    entry.isFilled = true;
    this.#settle(owner, entry);
  }

  /**
   * @param {Type} owner
   * @param {Entry} entry
   */
  #settle(owner, entry) {
    if (this.#isRegistered(owner)) this.registry.settleEntry(owner.name, entry.position);
  }

  /**
   * A constructor may replace a type while that type is being built.
   * @param {Type} type
   */
  #isRegistered(type) {
    return this.types.get(type.name) === type;
  }

  #startEdition() {
    this.edition++;
    this.resolvers.clear();
  }
}

module.exports = { Catalog };
