'use strict';

const { askCore, errors } = require('../errors/classes.js');
const { Site } = require('../errors/stack.js');
const native = require('../native/runtime.js');
const { isArrow, isClass, sourceOf } = require('../support/functions.js');
const { isObject } = require('../support/values.js');
const { Factory, handlerFrom } = require('./factory.js');
const { Handler } = require('./handler.js');
const { isOptionName, switchesIn } = require('./node.js');
const { Type, typeOf } = require('./type.js');

/** @import { AnyObject } from '../support/values.js' */
/** @import { Scope } from './scope.js' */
/** @typedef {{ options: AnyObject, members?: PropertyDescriptorMap }} Settings */

/**
 * Reads every form of `define`'s arguments.
 * @param {Scope} scope
 * @param {unknown[]} args
 * @returns {Type}
 */
function define(scope, [first, ...rest]) {
  if (typeof first === 'string')
    return defineAtPath(scope, first, rest[0], settingsOf(rest.slice(1)));
  if (typeof first !== 'function') throw notProvided();
  const settings = settingsOf(rest);
  const isFactory = isArrow(first) || (!isClass(first) && !hasTypeName(first));
  if (isFactory) return register(scope, undefined, handlerFrom(first), settings, first);
  return register(scope, undefined, first, settings);
}

/**
 * Reads `lazy(name?, factory, config?)`.
 * @param {Scope} scope
 * @param {unknown[]} args
 * @returns {Type}
 */
function lazy(scope, args) {
  const [path, factory, ...rest] = typeof args[0] === 'string' ? args : [undefined, ...args];
  if (typeof factory !== 'function') throw new errors.HANDLER_MUST_BE_A_FUNCTION();
  const settings = settingsOf(rest);
  if (path === undefined)
    return register(scope, undefined, handlerFrom(factory), settings, factory);
  const { parent, name, occupant } = locate(scope, /** @type {string} */ (path));
  if (occupant) return defineInside(occupant, factory, settings);
  return register(parent, name, handlerFrom(factory), settings, factory);
}

/**
 * @param {Scope} scope
 * @param {string} path
 * @param {unknown} handler
 * @param {Settings} settings
 */
function defineAtPath(scope, path, handler, settings) {
  const { parent, name, occupant } = locate(scope, path);
  if (occupant === undefined) {
    if (handler === undefined) return register(parent, name, function () {}, settings);
    if (typeof handler !== 'function') throw new errors.HANDLER_MUST_BE_A_FUNCTION();
    return register(parent, name, handler, settings);
  }
  if (handler === undefined) throw notProvided();
  if (typeof handler === 'function' && native.canBeFactory(sourceOf(handler))) {
    return defineInside(occupant, handler, settings);
  }
  throw new errors.ALREADY_DECLARED(name);
}

/**
 * A path to an existing type, with a factory, defines the subtype that the factory names.
 * @param {Type} parent
 * @param {Function} factory
 * @param {Settings} settings
 */
function defineInside(parent, factory, settings) {
  const handler = factory();
  if (typeof handler !== 'function' || !handler.name)
    throw new errors.ALREADY_DECLARED(parent.name);
  return register(parent, undefined, handler, settings, factory);
}

/**
 * Everything that can fail comes before Rust accepts the name, so a refusal changes nothing.
 * @param {Scope} scope
 * @param {string | undefined} givenName
 * @param {Function} run
 * @param {Settings} settings
 * @param {Function} [make] the factory that gave `run`
 */
function register(scope, givenName, run, { options, members }, make) {
  const name = givenName ?? run.name;
  if (typeof name !== 'string' || name === '') throw new errors.TYPENAME_MUST_BE_A_STRING();
  const handler = new Handler(typeOf(run)?.handler.run ?? run, Boolean(options.asClass));
  const factory = make && new Factory(make, handler);
  const site = new Site(register);

  const id = askCore(() => scope.registry.define(scope.id, name, ...switchesIn(options)));
  const type = new Type(scope, id, { name, handler, factory, members, site });
  if (options.ModificationConstructor) type.configure(options);
  scope.collection.add(type);
  scope.adopt(type);
  return type;
}

/**
 * @param {Scope} scope
 * @param {string} path
 */
function locate(scope, path) {
  const { collection } = scope;
  const { parent, name, occupant } = askCore(() => scope.registry.locate(scope.id, path));
  return {
    parent: parent === scope.id ? scope : collection.typeAt(parent),
    name,
    occupant: occupant === undefined ? undefined : collection.typeAt(occupant),
  };
}

/**
 * A function that is alone in first place is a handler if its name can be the type's. One with a
 * lower-case name is refused for that name, unless it can be a factory.
 * @param {Function} candidate
 */
function hasTypeName(candidate) {
  const { name } = candidate;
  if (typeof name === 'string' && native.isTypeName(name)) return true;
  return !native.canBeFactory(sourceOf(candidate));
}

/**
 * Sorts what follows the handler: `(config)`, in which any key that is not an option is a member,
 * or `(members, config)`. A function in place of the config is a `ModificationConstructor`.
 * @param {unknown[]} args
 * @returns {Settings}
 */
function settingsOf([third, fourth]) {
  /** @type {AnyObject} */
  const options = {};
  /** @type {PropertyDescriptorMap | undefined} */
  let members;
  /**
   * @param {unknown} source
   * @param {boolean} mayHoldOptions
   */
  const read = (source, mayHoldOptions) => {
    if (typeof source === 'function') options.ModificationConstructor = source;
    if (!isObject(source) || typeof source === 'function') return;
    for (const key of Reflect.ownKeys(source)) {
      if (mayHoldOptions && isOptionName(key)) options[key] = source[key];
      else if (key !== 'constructor') {
        const descriptor = Object.getOwnPropertyDescriptor(source, key);
        (members ??= Object.create(null))[key] = { ...descriptor, configurable: true };
      }
    }
  };
  read(third, fourth === undefined);
  read(fourth, true);
  return { options, members };
}

function notProvided() {
  return new errors.WRONG_TYPE_DEFINITION('definition is not provided');
}

/**
 * A class decorator that defines a type in `scope`.
 * @param {Scope} scope
 * @param {unknown} config
 */
function decoratorFor(scope, config) {
  /**
   * @param {unknown} target
   * @param {{ name?: unknown }} [context] given by standard decorators
   */
  return function decorator(target, context) {
    if (typeof target !== 'function') throw new errors.HANDLER_MUST_BE_A_FUNCTION();
    const name = typeof context?.name === 'string' ? context.name : undefined;
    return register(scope, name, target, settingsOf([config])).publicObject;
  };
}

module.exports = { define, lazy, decoratorFor };
