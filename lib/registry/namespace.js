'use strict';

const { SymbolConfig, SymbolDefaultNamespace } = require('../constants.js');
const { errors } = require('../errors/classes.js');
const { defaultModificationConstructor } = require('../instance/custom-wiring.js');
const native = require('../native/runtime.js');
const { isObject } = require('../values.js');
const { hooksView } = require('./hooks.js');
const { hookMethods } = require('./methods.js');
const { RegistryNode } = require('./node.js');

/** @import { AnyObject } from '../values.js' */

/** Hooks and default options for a group of collections. It does not keep them alive. */
class Namespace extends RegistryNode {
  /**
   * @param {string | symbol} name
   * @param {AnyObject} config
   */
  constructor(name, config) {
    super(new native.Registry(), 0, defaultModificationConstructor);
    this.key = this.registry.key();
    this.configure(wellTyped(config));
    const readHooks = () => hooksView(this);
    this.presentAs({
      name,
      description: config.description,
      [SymbolConfig]: this.config,
      get hooks() {
        return readHooks();
      },
      ...hookMethods(this),
    });
  }
}

/**
 * A namespace or a collection ignores an option of the wrong kind, and keeps its default.
 * @param {AnyObject} config
 */
function wellTyped(config) {
  const given = Object.entries(config);
  return Object.fromEntries(
    given.filter(
      ([key, value]) =>
        typeof value === (key === 'ModificationConstructor' ? 'function' : 'boolean'),
    ),
  );
}

const defaultNamespace = new Namespace(SymbolDefaultNamespace, {});

/** @type {Map<string | symbol, object>} */
const namespaces = new Map([[SymbolDefaultNamespace, defaultNamespace.facade]]);

/**
 * @param {unknown} name
 * @param {unknown} [config] options, or a description
 */
function createNamespace(name, config = {}) {
  if (typeof name !== 'string' && typeof name !== 'symbol') {
    throw new errors.WRONG_ARGUMENTS_USED('namespace name should be a string or a symbol');
  }
  if (typeof config !== 'string' && !isObject(config)) throw new errors.OPTIONS_ERROR();
  const { facade } = new Namespace(name, isObject(config) ? config : { description: config });
  namespaces.set(name, facade);
  return facade;
}

module.exports = { Namespace, defaultNamespace, namespaces, createNamespace, wellTyped };
