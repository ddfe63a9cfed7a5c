'use strict';

// The prototype of an errored instance. The chain's fields can be read through it, but it never
// lists them: loggers and test runners walk every key of an error, even the non-enumerable ones.

const { usesPrivateMember } = require('../model/internal-state.js');
const { INTERNAL_NAMES } = require('../model/props.js');
const { recordOf } = require('../model/record.js');
const { subtypeOf } = require('../model/subtypes.js');
const { isBuiltIn } = require('../native/functions.js');
const { defineField, readQuietly } = require('../support/values.js');
const { ANSWERED_NAMES, Facts } = require('./errored-facts.js');
const { isInterpreted } = require('./interpreted-names.js');

/** @import { InstanceRecord } from '../model/record.js' */
/** @import { AnyObject } from '../support/values.js' */
/** @import { ErroredStack } from './errored-stack.js' */

/**
 * Adds the "facts", such as `args` and `originalError`, in front of an error's class.
 * @implements {ProxyHandler<object>}
 */
class FactTraps {
  /**
   * @param {Error} owner
   * @param {Set<PropertyKey>} names of the facts
   * @param {AnyObject} [facts]
   */
  constructor(owner, names, facts) {
    this.owner = owner;
    this.names = names;
    this.facts = facts;
  }

  /**
   * Puts these traps between the owner and `prototype`.
   * @param {object | null} prototype
   */
  standBefore(prototype) {
    Object.setPrototypeOf(this.owner, new Proxy(Object.create(prototype), this));
  }

  /**
   * @param {object} target
   * @param {string | symbol} key
   * @param {unknown} receiver
   */
  get(target, key, receiver) {
    return this.names.has(key) ? this.facts?.[key] : Reflect.get(target, key, receiver);
  }

  /**
   * @param {object} target
   * @param {string | symbol} key
   */
  has(target, key) {
    return this.names.has(key) || key in target;
  }

  /**
   * `for...in` does not look past a Proxy, so list the class's keys here, such as http-errors'
   * `status`.
   * @param {object} target
   */
  ownKeys(target) {
    const keys = Reflect.ownKeys(target);
    if (!Object.isExtensible(target)) return keys;
    for (const key in Object.getPrototypeOf(target))
      if (!this.names.has(key) && !keys.includes(key)) keys.push(key);
    return keys;
  }

  /**
   * Jest's `toMatchObject` asks each prototype whether it owns a name.
   * @param {object} target
   * @param {string | symbol} key
   */
  getOwnPropertyDescriptor(target, key) {
    if (Object.hasOwn(target, key) || !Object.isExtensible(target))
      return Reflect.getOwnPropertyDescriptor(target, key);
    const enumerable = key in target;
    if (enumerable ? !this.ownKeys(target).includes(key) : !this.has(target, key)) return undefined;
    return { value: this.get(target, key, this.owner), enumerable, configurable: true };
  }
}

/** Looks a name up in the facts, then in the thrown error's class, and then in the subject. */
class ErroredTraps extends FactTraps {
  /**
   * @param {InstanceRecord} record of the errored instance
   * @param {ErroredStack} stack
   * @param {Error} error the object that has the private state of the error's class
   */
  constructor(record, stack, error) {
    super(record.self, ANSWERED_NAMES);
    this.record = record;
    this.stack = stack;
    this.subject = /** @type {AnyObject} */ (record.details?.subject);
    this.error = error;
    /** While set, the chain's fields are hidden. See `withErrorAlone`. */
    this.isErrorAlone = false;
  }

  /** @type {FactTraps['get']} */
  get(target, key, receiver) {
    const { owner, record, subject } = this;
    const found = recordOf(receiver);
    // Fastify reads a reply's schema, name by name, from an object that inherits from the error.
    // Hide the facts and the chain from such an object, or they would be sent to the client.
    const isHeir = found === record && receiver !== owner;
    const isAlone = typeof key === 'string' && (isHeir || this.isErrorAlone);
    if (!isAlone && this.names.has(key)) {
      // Made on first use, which most failures never see.
      this.facts ??= new Facts(record, this.stack);
      return super.get(target, key, receiver);
    }
    if (key in target) {
      const read = () => this.#readFromClass(target, key, receiver);
      return isInterpreted(key) ? withErrorAlone(this, read) : read();
    }
    const reader = found ?? record;
    if (!isAlone && reader.details?.subject && key === 'exception') return this.#method(receiver);
    // Without `blockErrors` a step may be built on the error, and it needs all the parent's fields.
    if (isAlone || (reader.details?.subject && isInterpreted(key))) return undefined;
    // A getter may read private fields, so it runs on the object that has them.
    return readQuietly(subject, key, reader !== record || this.#isAbout(key) ? receiver : subject);
  }

  /**
   * @param {object} target
   * @param {string | symbol} key
   * @param {unknown} value
   * @param {object} receiver
   */
  set(target, key, value, receiver) {
    // The setter at the end of the error's prototypes would cut the chain of a child.
    if (key === '__proto__') {
      defineField(receiver, key, value);
      return true;
    }
    // If the caller replaces `args` or `instance`, keep it non-enumerable, so that it is not
    // logged.
    if (receiver === this.owner && this.names.has(key))
      return Reflect.defineProperty(receiver, key, { value, writable: true, configurable: true });
    try {
      return Reflect.set(target, key, value, receiver);
    } catch (thrown) {
      // Koa assigns `status`, for which the class may have a setter with private state.
      if (receiver !== this.owner) throw thrown;
      return Reflect.set(target, key, value, this.error);
    }
  }

  /** @type {FactTraps['has']} */
  has(target, key) {
    if (super.has(target, key)) return true;
    if (key === 'exception') return this.#method(this.owner) !== undefined;
    return key in this.subject && !isInterpreted(key);
  }

  /**
   * The instance method `exception`, if instances have methods. A field of that name is never
   * returned, because winston acts on it.
   * @param {unknown} receiver
   */
  #method(receiver) {
    const method = readQuietly(this.record.layers.rootParent.self, 'exception', receiver);
    return typeof method === 'function' ? method : undefined;
  }

  /**
   * Whether `key` is one of the library's own accessors, such as `clone`, `__parent__` or a
   * subtype, whose value depends on the object that it is read from.
   * @param {string | symbol} key
   */
  #isAbout(key) {
    if (typeof key !== 'string') return false;
    return key === 'clone' || INTERNAL_NAMES.includes(key) || !!subtypeOf(this.record, key);
  }

  /**
   * Reads a member of the error's class. If it needs private state, it runs on the thrown error.
   * @param {object} prototype
   * @param {string | symbol} key
   * @param {unknown} receiver
   */
  #readFromClass(prototype, key, receiver) {
    let value;
    try {
      value = Reflect.get(prototype, key, receiver);
    } catch {
      value = readQuietly(prototype, key, this.error);
    }
    if (typeof value !== 'function' || key in Object.prototype) return value;
    if (isBuiltIn(value) || usesPrivateMember(value)) return value.bind(this.error);
    return isInterpreted(key) ? keptAlone(this, value) : value;
  }
}

/**
 * Runs a member of the error's class with the chain hidden. Otherwise a `status` getter or a
 * `toJSON` that reads a field which the error lacks would get the chain's field.
 * @param {ErroredTraps} traps
 * @param {() => unknown} action
 */
function withErrorAlone(traps, action) {
  const { isErrorAlone } = traps;
  traps.isErrorAlone = true;
  try {
    return action();
  } finally {
    traps.isErrorAlone = isErrorAlone;
  }
}

/**
 * @param {ErroredTraps} traps
 * @param {Function} method
 */
function keptAlone(traps, method) {
  /** @this {unknown} */
  return function (/** @type {unknown[]} */ ...args) {
    return withErrorAlone(traps, () => Reflect.apply(method, this, args));
  };
}

module.exports = { ErroredTraps, FactTraps };
