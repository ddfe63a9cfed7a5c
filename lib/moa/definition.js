'use strict';

// Reads and checks what is passed to `define`, without writing to it.

const { isClass } = require('../native/functions.js');
const { wrongParameter } = require('./errors.js');
const { entriesOf, isObject } = require('./objects.js');

/** @import { Catalog, Mixin, Type } from './catalog.js' */
/** @import { Dictionary } from './objects.js' */

/**
 * @typedef {object} Members what goes onto a prototype, or onto a constructor
 * @property {Dictionary} source
 * @property {string[]} reserved the keys of `source` that are options, not members
 * @property {{ alias: PropertyKey, name: string, Mixin: Mixin }[] | undefined} mixins
 */

/**
 * @typedef {object} Definition
 * @property {Type | undefined} parent
 * @property {Function | undefined} initialise the `$ctor`
 * @property {boolean} isSingle
 * @property {Members} members
 * @property {Members} statics
 * @property {Dictionary} di
 */

const RESERVED = ['$ctor', '$extend', '$mixin', '$static', '$single', '$di'];

/**
 * `false` counts as absent, so that an option can be written as `condition && value`.
 * @param {unknown} option
 */
const isAbsent = (option) => option === undefined || option === null || option === false;

/**
 * @param {unknown} option
 * @param {string} path
 */
function optionalObject(option, path) {
  if (isAbsent(option)) return undefined;
  if (!isObject(option)) throw wrongParameter(path, 'define');
  return option;
}

/**
 * `$ctor` is called on the new instance, which a class does not allow.
 * @param {unknown} option
 */
function optionalInitialiser(option) {
  if (isAbsent(option)) return undefined;
  if (typeof option !== 'function' || isClass(option)) {
    throw wrongParameter('$ctor', 'define');
  }
  return option;
}

/**
 * @param {Catalog} catalog
 * @param {Dictionary} source
 * @param {string[]} reserved
 * @param {string} mixinPath
 * @returns {Members}
 */
function membersOf(catalog, source, reserved, mixinPath) {
  const aliases = optionalObject(source.$mixin, mixinPath);
  const mixins =
    aliases &&
    entriesOf(aliases).map(([alias, name]) => ({ alias, name, Mixin: catalog.mixin(name) }));
  return { source, reserved, mixins };
}

/**
 * @param {object} definition an object, or a function that makes one
 * @param {Type} [parent]
 */
function evaluate(definition, parent) {
  const base =
    parent && Object.create(parent.Ctor.prototype, { $ctor: { value: parent.initialise } });
  const source = typeof definition === 'function' ? definition(base) : definition;
  if (!isObject(source)) throw wrongParameter('definition', 'define');
  return source;
}

/**
 * @param {Catalog} catalog
 * @param {object} definition
 * @returns {Definition}
 */
function readDefinition(catalog, definition) {
  // Call the definition once to learn its parent's name, and then again with that parent.
  const { $extend } = evaluate(definition);
  const parent = isAbsent($extend) ? undefined : catalog.type($extend);
  const source = evaluate(definition, parent);
  const statics = optionalObject(source.$static, '$static') ?? {};
  return {
    parent,
    initialise: optionalInitialiser(source.$ctor),
    isSingle: source.$single === true,
    members: membersOf(catalog, source, RESERVED, '$mixin'),
    statics: membersOf(catalog, statics, ['$mixin'], '$static::$mixin'),
    di: optionalObject(source.$di, '$di') ?? {},
  };
}

module.exports = { readDefinition, optionalObject };
