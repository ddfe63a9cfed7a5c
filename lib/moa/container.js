'use strict';

// The public functions. Their types and documentation are in types/moa.

const { Catalog } = require('./catalog.js');
const { makeConstructor } = require('./constructor.js');
const { readDefinition } = require('./definition.js');
const { wrongParameter, wrongParameters } = require('./errors.js');
const { describeProblem, describeType } = require('./reports.js');
const { makeResolver } = require('./resolver.js');
const { readDi } = require('./wiring.js');

/** @import { Mixin } from './catalog.js' */

/**
 * Whatever can throw comes before the registration, so a failure changes nothing.
 * @param {Catalog} catalog
 * @param {string} name
 * @param {object} written
 */
function declare(catalog, name, written) {
  const definition = readDefinition(catalog, written);
  const di = readDi(name, definition.di);
  const { Ctor, initialise } = makeConstructor(name, definition);
  const { mixins } = definition.members;
  const mixinNames = mixins && Object.fromEntries(mixins.map((used) => [used.alias, used.name]));
  catalog.addType({ name, Ctor, initialise, parentName: definition.parent?.name, mixinNames }, di);
  return Ctor;
}

function createContainer() {
  const catalog = new Catalog();
  const { registry, resolvers } = catalog;

  return {
    /**
     * @param {string} name
     * @param {unknown} [definition]
     */
    define(name, definition) {
      if (arguments.length === 1) return catalog.type(name).Ctor;
      if (arguments.length !== 2) throw wrongParameters('define');
      if (definition === null) return catalog.deleteType(name);
      if (typeof definition !== 'object' && typeof definition !== 'function') {
        throw wrongParameter('definition', 'define');
      }
      if (typeof name !== 'string') throw wrongParameter('type', 'define');
      return declare(catalog, name, definition);
    },

    /**
     * @param {string} name
     * @param {Mixin | null} definition
     */
    mixin(name, definition) {
      if (definition === null) return catalog.deleteMixin(name);
      if (typeof definition !== 'function') throw wrongParameter('definition', 'mixin');
      if (typeof name !== 'string') throw wrongParameter('mixType', 'mixin');
      catalog.addMixin(name, definition);
    },

    /**
     * @param {string} name
     * @param {unknown} [params]
     */
    resolve(name, params) {
      if (arguments.length === 0 || arguments.length > 2) throw wrongParameters('resolve');
      const resolver = resolvers.get(name) ?? makeResolver(catalog, name);
      return resolver(params);
    },

    // What the addon returns belongs to the main realm, which under Jest is not the caller's.
    getRegistry: () => ({ type: [...registry.typeNames()], mixin: [...registry.mixinNames()] }),

    /** @param {string} name */
    getTypeInfo: (name) => describeType(catalog.type(name)),

    clear: () => catalog.clear(),

    /** @param {{ strict?: unknown }} [options] */
    validate(options) {
      const strict = options?.strict ?? false;
      if (typeof strict !== 'boolean') throw wrongParameter('strict', 'validate');
      return Array.from(registry.validate(strict), (found) => describeProblem(catalog, found));
    },

    createContainer,
  };
}

module.exports = { createContainer };
