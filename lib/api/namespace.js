'use strict';

const { defaultModificationConstructor } = require('../model/custom-wiring.js');
const { errors } = require('../errors/classes.js');
const { hooksView } = require('../registry/hooks.js');
const { Namespace } = require('../registry/namespace.js');
const { SymbolConfig, SymbolDefaultNamespace } = require('../support/constants.js');
const { isObject } = require('../support/values.js');
const { hookMethods } = require('./methods.js');

/** @import { AnyObject } from '../support/values.js' */

/**
 * @param {string | symbol} name
 * @param {AnyObject} config
 */
function namespaceNamed(name, config) {
  const namespace = new Namespace(config, defaultModificationConstructor);
  namespace.presentAs({
    name,
    description: config.description,
    [SymbolConfig]: namespace.config,
    get hooks() {
      return hooksView(namespace);
    },
    ...hookMethods(namespace),
  });
  return namespace;
}

const defaultNamespace = namespaceNamed(SymbolDefaultNamespace, {});

/** @type {Map<string | symbol, object>} */
const namespaces = new Map([[SymbolDefaultNamespace, defaultNamespace.publicObject]]);

/**
 * @param {unknown} name
 * @param {unknown} [config] options, or a description
 */
function createNamespace(name, config = {}) {
  if (typeof name !== 'string' && typeof name !== 'symbol') {
    throw new errors.WRONG_ARGUMENTS_USED('namespace name should be a string or a symbol');
  }
  if (typeof config !== 'string' && !isObject(config)) throw new errors.OPTIONS_ERROR();
  const { publicObject } = namespaceNamed(
    name,
    isObject(config) ? config : { description: config },
  );
  namespaces.set(name, publicObject);
  return publicObject;
}

module.exports = { defaultNamespace, namespaces, createNamespace };
