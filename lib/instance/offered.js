'use strict';

// What a base offers to the instances above it: subtypes, methods and internal properties.

const { MNEMONICA, SymbolConstructorName } = require('../constants.js');
const { extract, pick } = require('../utils/fields.js');
const { clone, fork } = require('../utils/fork.js');
const { parent, sibling } = require('../utils/relatives.js');
const { groundOn } = require('./base.js');
const { construct } = require('./construct.js');
const { exception } = require('./errored.js');
const { STANDS_FOR, isInstanceOfClass, isInstanceOfType } = require('./instance-of.js');
const { INTERNAL_NAMES, getProps } = require('./props.js');
const { groundOf, recordOf } = require('./record.js');
const { subtypeOf } = require('./subtypes.js');

/** @import { Type } from '../registry/type.js' */
/** @import { InstanceRecord } from './record.js' */

/**
 * `parent.Sub`: the type, with a parent to build on. A Proxy is cheaper to make and to call with
 * `new` than a fresh function, and unlike a bound one it still sees `this`.
 * @implements {ProxyHandler<Function>}
 */
class SubtypeTraps {
  /**
   * @param {Type} type
   * @param {InstanceRecord} ground
   */
  constructor(type, ground) {
    this.type = type;
    this.ground = ground;
  }

  /**
   * @param {Function} _
   * @param {unknown[]} args
   */
  construct(_, args) {
    return construct(this.type, this.ground, args);
  }

  /**
   * @param {Function} _
   * @param {unknown} receiver
   * @param {unknown[]} args
   */
  apply(_, receiver, args) {
    const { type, ground } = this;
    const isParent = receiver === ground.self || receiver === undefined;
    return construct(type, isParent ? ground : groundOn(receiver, type), args);
  }

  /**
   * @param {Function} _
   * @param {string | symbol} key
   */
  get(_, key) {
    const { type } = this;
    if (key !== Symbol.hasInstance) return type.facade[key];
    return (/** @type {unknown} */ value) => isInstanceOfType(value, type);
  }
}

/**
 * @param {unknown} instance
 * @param {PropertyKey} name
 */
function readSubtype(instance, name) {
  if (typeof name !== 'string') return undefined;
  const ground = groundOf(instance);
  if (ground === undefined) return undefined;
  const type = subtypeOf(ground, name);
  return type && new Proxy(type.namedFunction, new SubtypeTraps(type, ground));
}

/** @type {ThisType<object> & Record<PropertyKey, Function>} */
const METHODS = {
  extract() {
    return extract(this);
  },
  /** @param {unknown[]} keys */
  pick(...keys) {
    return pick(this, keys);
  },
  /** @param {unknown} [path] */
  parent(path) {
    return parent(this, path);
  },
  /** @param {unknown} value */
  [Symbol.hasInstance](value) {
    const record = recordOf(this);
    return record !== undefined && isInstanceOfType(value, record.pair.type);
  },
};

/** @type {Map<PropertyKey, (instance: any) => unknown>} */
const OFFERED = new Map();
OFFERED.set(SymbolConstructorName, () => MNEMONICA);
OFFERED.set(STANDS_FOR, () => isInstanceOfClass);

/**
 * Offers what makes sense only on an instance; the base itself, which users can reach, has none.
 * @param {string} key
 * @param {(instance: any) => unknown} read
 */
function offerToInstances(key, read) {
  OFFERED.set(key, (instance) => recordOf(instance) && read(instance));
}

for (const key of Reflect.ownKeys(METHODS)) OFFERED.set(key, () => METHODS[key]);
for (const key of INTERNAL_NAMES) offerToInstances(key, (instance) => getProps(instance)?.[key]);
offerToInstances('clone', clone);
offerToInstances('fork', fork);
offerToInstances('sibling', sibling);
offerToInstances(
  'exception',
  (instance) =>
    // Not an arrow function, so that `new` works as well.
    function (/** @type {unknown} */ error, /** @type {unknown[]} */ ...args) {
      return exception(instance, error, args);
    },
);

module.exports = { readers: OFFERED, readSubtype };
