'use strict';

// What instances inherit from their root parent: subtypes, methods and internal properties.

const { MNEMONICA, SymbolConstructorName } = require('../support/constants.js');
const { extract, pick } = require('../reading/fields.js');
const { clone, fork } = require('../construction/fork.js');
const relatives = require('../reading/relatives.js');
const { construct } = require('../construction/construct.js');
const { exception } = require('../construction/errored.js');
const { STANDS_FOR, isInstanceOfClass, isInstanceOfType } = require('../instance/instance-of.js');
const { INTERNAL_NAMES, getProps } = require('../instance/props.js');
const { exactRecordOf, recordOf } = require('../instance/record.js');
const { subtypeOf } = require('../instance/subtypes.js');

/** @import { InstanceApi } from '../builders/index.js' */
/** @import { Type } from '../registry/type.js' */
/** @import { InstanceRecord } from '../instance/record.js' */

/**
 * `parent.Sub`: the type, with a parent to build on. A Proxy is cheaper to make and to call with
 * `new` than a fresh function, and unlike a bound one it still sees `this`.
 * @implements {ProxyHandler<Function>}
 */
class SubtypeTraps {
  /**
   * @param {Type} type
   * @param {InstanceRecord} parent
   */
  constructor(type, parent) {
    this.type = type;
    this.parent = parent;
  }

  /**
   * @param {Function} _
   * @param {unknown[]} args
   */
  construct(_, args) {
    return construct(this.type, this.parent, args);
  }

  /**
   * @param {Function} _
   * @param {unknown} receiver
   * @param {unknown[]} args
   */
  apply(_, receiver, args) {
    const { type, parent } = this;
    const isParent = receiver === parent.self || receiver === undefined;
    return construct(type, isParent ? parent : type.builder.parentFor(receiver), args);
  }

  /**
   * @param {Function} _
   * @param {string | symbol} key
   */
  get(_, key) {
    const { type } = this;
    if (key !== Symbol.hasInstance) return type.publicObject[key];
    return (/** @type {unknown} */ value) => isInstanceOfType(value, type);
  }
}

/**
 * @param {unknown} instance
 * @param {PropertyKey} name
 */
function readSubtype(instance, name) {
  if (typeof name !== 'string') return undefined;
  const parent = exactRecordOf(instance);
  if (parent === undefined) return undefined;
  const type = subtypeOf(parent, name);
  return type && new Proxy(type.namedFunction, new SubtypeTraps(type, parent));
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
    return relatives.parent(this, path);
  },
  /** @param {unknown} value */
  [Symbol.hasInstance](value) {
    const record = recordOf(this);
    return record !== undefined && isInstanceOfType(value, record.type);
  },
};

/** @type {Map<PropertyKey, (instance: any) => unknown>} */
const READERS = new Map();
READERS.set(SymbolConstructorName, () => MNEMONICA);
READERS.set(STANDS_FOR, () => isInstanceOfClass);

/**
 * Adds what makes sense only on an instance; a root parent, which users can reach, has none.
 * @param {string} key
 * @param {(instance: any) => unknown} read
 */
function addForInstances(key, read) {
  READERS.set(key, (instance) => recordOf(instance) && read(instance));
}

for (const key of Reflect.ownKeys(METHODS)) READERS.set(key, () => METHODS[key]);
for (const key of INTERNAL_NAMES) addForInstances(key, (instance) => getProps(instance)?.[key]);
// Whoever looks at a failure reads every property, and must not run the handler again.
addForInstances('clone', (instance) => {
  const details = recordOf(instance)?.details;
  return details?.subject || details?.failure ? undefined : clone(instance);
});
addForInstances('fork', fork);
addForInstances('sibling', relatives.sibling);
addForInstances(
  'exception',
  (instance) =>
    // Not an arrow function, so that `new` works as well.
    function (/** @type {unknown} */ error, /** @type {unknown[]} */ ...args) {
      return exception(instance, error, args);
    },
);

/** @type {InstanceApi} */
const instanceApi = { readers: READERS, readSubtype };

module.exports = { instanceApi };
