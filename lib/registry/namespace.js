'use strict';

const native = require('../native/runtime.js');
const { RegistryNode } = require('./node.js');

/** @import { AnyObject } from '../support/values.js' */

/** Hooks and default options for a group of collections. It does not keep them alive. */
class Namespace extends RegistryNode {
  /**
   * @param {AnyObject} config
   * @param {Function} ModificationConstructor the default
   */
  constructor(config, ModificationConstructor) {
    super(new native.Registry(), 0, ModificationConstructor);
    this.key = this.registry.key();
    this.configure(wellTyped(config));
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

module.exports = { Namespace, wellTyped };
