'use strict';

const { interpret } = require('./interpreter.js');
const { plan } = require('./plan.js');
const { unroll } = require('./unroll.js');

/** @import { Catalog } from './catalog.js' */

/** Most types are resolved once, at start-up, so generating code for them would be wasted. */
const RUNS_BEFORE_UNROLLING = 200;

/**
 * Plans a type, and caches the function that resolves it until a definition changes.
 * @param {Catalog} catalog
 * @param {string} name
 */
function makeResolver(catalog, name) {
  const type = catalog.type(name);
  const root = plan(catalog, type, type.current, name);
  let runs = 0;

  /** @param {unknown} params */
  function resolver(params) {
    const result = interpret(catalog, root, name, params);
    if (++runs === RUNS_BEFORE_UNROLLING && root.edition === catalog.edition) {
      catalog.resolvers.set(name, unroll(catalog, root, name) ?? resolver);
    }
    return result;
  }

  catalog.resolvers.set(name, resolver);
  return resolver;
}

module.exports = { RUNS_BEFORE_UNROLLING, makeResolver };
