'use strict';

// What instances inherit from their root parent: subtypes, methods and internal properties.

const { MNEMONICA, SymbolConstructorName } = require('../support/constants.js');
const { WALK_MARKER, isBeingWalked, noteWalk } = require('../compat/test-runners.js');
const { extract, pick } = require('../reading/fields.js');
const { clone, fork } = require('../construction/fork.js');
const relatives = require('../reading/relatives.js');
const { construct } = require('../construction/construct.js');
const { exception } = require('../construction/errored.js');
const { STANDS_FOR, isInstanceOfClass, isInstanceOfType } = require('../model/instance-of.js');
const { INTERNAL_NAMES, getProps } = require('../model/props.js');
const { exactRecordOf, recordOf, standsForInstance } = require('../model/record.js');
const { subtypeOf } = require('../model/subtypes.js');

/** @import { InstanceApi } from '../model/roots/root-parent.js' */
/** @import { Type } from '../registry/type.js' */
/** @import { InstanceRecord } from '../model/record.js' */

/**
 * The traps of `parent.Sub`, which is the type bound to a parent. A Proxy is cheaper to create and
 * to call with `new` than a fresh function, and unlike a bound function it still sees `this`.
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

/** @typedef {[PropertyKey, (instance: any) => unknown]} Reader */

/**
 * A property that only instances have. On a root parent, which users can reach, it is `undefined`.
 * @param {string} key
 * @param {(instance: any) => unknown} read
 * @returns {Reader}
 */
function ofInstances(key, read) {
  return [key, (instance) => recordOf(instance) && read(instance)];
}

/**
 * @param {ThisType<object> & Record<PropertyKey, Function>} methods
 * @returns {Reader[]}
 */
function sharedMethods(methods) {
  return Reflect.ownKeys(methods).map((key) => [key, () => methods[key]]);
}

/**
 * Reading `clone` runs the handler. Loggers and test runners read every getter, so this one gives
 * `undefined` on a prototype, on a failure, and while a test runner prints a diff.
 * @param {object} instance
 */
function readClone(instance) {
  if (isBeingWalked(instance)) return undefined;
  const details = recordOf(instance)?.details;
  const canRun = standsForInstance(instance) && !details?.subject && !details?.failure;
  return canRun ? clone(instance) : undefined;
}

/** @type {Reader[]} */
const ESSENTIALS = [
  [SymbolConstructorName, () => MNEMONICA],
  [STANDS_FOR, () => isInstanceOfClass],
  ...sharedMethods({
    /** @param {unknown} value */
    [Symbol.hasInstance](value) {
      const record = recordOf(this);
      return record !== undefined && isInstanceOfType(value, record.type);
    },
  }),
  ...INTERNAL_NAMES.map((key) => ofInstances(key, (instance) => getProps(instance)?.[key])),
];

/** @type {Reader[]} */
const METHODS = [
  ...sharedMethods({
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
  }),
  ofInstances(WALK_MARKER, noteWalk),
  ['clone', readClone],
  ofInstances('fork', fork),
  ofInstances('sibling', relatives.sibling),
  ofInstances(
    'exception',
    (instance) =>
      // Not an arrow function, so that `new` works as well.
      function (/** @type {unknown} */ error, /** @type {unknown[]} */ ...args) {
        return exception(instance, error, args);
      },
  ),
];

/** @type {InstanceApi} */
const BARE = { readers: new Map(ESSENTIALS), readSubtype };
/** @type {InstanceApi} */
const WITH_METHODS = { readers: new Map([...ESSENTIALS, ...METHODS]), readSubtype };

/** @param {Type} type */
function instanceApiOf({ options }) {
  return options.instanceMethods && !options.flat ? WITH_METHODS : BARE;
}

module.exports = { instanceApiOf };
