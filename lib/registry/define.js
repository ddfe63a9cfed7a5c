'use strict';

const { askCore, errors } = require('../errors/classes.js');
const { Site } = require('../errors/stack.js');
const native = require('../native/runtime.js');
const { factsOf, kindOf, sourceOf } = require('../native/functions.js');
const { withAdvice } = require('../compat/advice.js');
const { Factory, checkedHandler } = require('./factory.js');
const { Handler } = require('./handler.js');
const { awaitHandler, handlerIfReady } = require('./late-handler.js');
const { switchesIn } = require('./node.js');
const { isReplacedByReload, noteDefinition } = require('../compat/hot-reload.js');
const { isConfig, settingsOf } = require('./settings.js');
const { Type, typeOf } = require('./type.js');

/** @import { Scope } from './scope.js' */
/** @import { Settings } from './settings.js' */

/**
 * Reads every form of `define`'s arguments.
 * @param {Scope} scope
 * @param {unknown[]} args
 * @returns {Type}
 */
function define(scope, [first, ...rest]) {
  if (typeof first === 'string') {
    const [handler, ...settings] = isConfig(rest[0]) ? [undefined, ...rest] : rest;
    return defineAtPath(scope, first, handler, settingsOf(settings));
  }
  if (typeof first !== 'function') throw notProvided();
  const settings = settingsOf(rest);
  const kind = kindOf(first);
  const isFactory = kind === 'arrow' || (kind !== 'class' && !hasTypeName(first));
  if (isFactory) return register(scope, undefined, checkedHandler(first()), settings, first);
  return register(scope, undefined, first, settings);
}

/**
 * Reads `lazy(name?, getter, config?)`.
 * @param {Scope} scope
 * @param {unknown[]} args
 * @returns {Type}
 */
function lazy(scope, args) {
  const [path, getter, ...rest] = typeof args[0] === 'string' ? args : [undefined, ...args];
  if (typeof getter !== 'function') throw new errors.HANDLER_MUST_BE_A_FUNCTION();
  const settings = settingsOf(rest);
  if (path === undefined)
    return register(scope, undefined, checkedHandler(getter()), settings, getter);
  const { parent, name, occupant } = locate(scope, /** @type {string} */ (path));
  if (occupant && !isReplacedByReload(occupant)) throw alreadyDeclared(occupant, getter);
  const ready = handlerIfReady(getter);
  const type = register(parent, name, ready ?? (() => {}), settings, getter);
  if (!ready) awaitHandler(type, getter, (run) => prepare(run, settings, getter));
  return type;
}

/**
 * @param {Scope} scope
 * @param {string} path
 * @param {unknown} handler
 * @param {Settings} settings
 */
function defineAtPath(scope, path, handler, settings) {
  const { parent, name, occupant } = locate(scope, path);
  if (occupant) {
    // A path to an existing type, with a factory, defines the subtype that the factory names.
    const made =
      typeof handler === 'function' && native.canBeFactory(sourceOf(handler), true) && handler();
    const isReload =
      occupant.factory && made?.name === occupant.handler.run.name && isReplacedByReload(occupant);
    if (typeof made === 'function' && isNamedAsType(made) && !isReload)
      return register(occupant, undefined, made, settings, /** @type {Function} */ (handler));
    if (!isReplacedByReload(occupant)) {
      if (handler !== undefined) throw alreadyDeclared(occupant, handler);
      throw withAdvice(notProvided(), { site: new Site(define) }, occupant);
    }
  }
  const run = handler === undefined ? function () {} : checkedHandler(handler);
  const made = madeByPlainFactory(run);
  return register(parent, name, made ?? run, settings, made && run);
}

/**
 * The handler that `candidate` gives, if it is a factory that stands in a handler's place.
 * @param {Function} candidate
 * @returns {Function | undefined}
 */
function madeByPlainFactory(candidate) {
  if (!factsOf(sourceOf(candidate)).isPlainlyFactory) return undefined;
  try {
    const made = candidate();
    return typeof made === 'function' ? made : undefined;
  } catch {
    // It may be a handler that needs its arguments. If not, a construction reports the error.
    return undefined;
  }
}

/**
 * Everything that can fail comes before Rust accepts the name, so an error changes nothing.
 * @param {Scope} scope
 * @param {string | undefined} givenName
 * @param {Function} run
 * @param {Settings} settings
 * @param {Function} [make] the factory that gave `run`
 */
function register(scope, givenName, run, settings, make) {
  const { options, members } = settings;
  const name = givenName ?? run.name;
  const { handler, factory } = prepare(run, settings, make);
  const site = new Site(register);
  const occupant = scope.children.get(name);
  if (occupant && isReplacedByReload(occupant)) scope.forget(name);

  let id;
  try {
    if (typeof name !== 'string' || name === '') throw new errors.TYPENAME_MUST_BE_A_STRING();
    id = askCore(() => scope.registry.define(scope.id, name, ...switchesIn(options)));
  } catch (thrown) {
    const call = { site, run, namesType: !givenName, isFromFactory: Boolean(make) };
    throw withAdvice(thrown, call, occupant);
  }
  const type = new Type(scope, id, { name, handler, factory, members, site });
  if (options.ModificationConstructor) type.configure(options);
  scope.collection.add(type);
  scope.adopt(type);
  noteDefinition(type);
  return type;
}

/**
 * @param {Function} run
 * @param {Settings} settings
 * @param {Function} [make]
 */
function prepare(run, { options }, make) {
  const handler = new Handler(typeOf(run)?.handler.run ?? run, Boolean(options.asClass));
  return { handler, factory: make && new Factory(make, handler) };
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
 * Tells `define(handler)` from `define(factory)`: a function whose name is a valid type name is a
 * handler. One with a lower-case name is a factory if it can be, and is otherwise refused.
 * @param {Function} candidate
 */
function hasTypeName(candidate) {
  return isNamedAsType(candidate) || !native.canBeFactory(sourceOf(candidate), false);
}

/** @param {Function} candidate */
function isNamedAsType({ name }) {
  return typeof name === 'string' && native.isTypeName(name);
}

/**
 * @param {Type} occupant
 * @param {unknown} run
 */
function alreadyDeclared(occupant, run) {
  const site = new Site(alreadyDeclared);
  return withAdvice(new errors.ALREADY_DECLARED(occupant.name), { site, run }, occupant);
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
