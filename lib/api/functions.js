'use strict';

// The free functions. They work on the default collection, unless another collection or a type is
// their first argument or their `this`.

const { errors } = require('../errors/classes.js');
const { addCleaner } = require('../errors/stack.js');
const { construct } = require('../construction/construct.js');
const { exactRecordOf, recordOf } = require('../model/record.js');
const { subtypeInChain, subtypeOf } = require('../model/subtypes.js');
const definitions = require('../registry/define.js');
const hooks = require('../registry/hooks.js');
const { nodeOf } = require('../registry/node.js');
const { scopeOf } = require('../registry/scope.js');
const { typeOf } = require('../registry/type.js');
const { isRegExp } = require('../support/host.js');
const { defaultCollection } = require('./collection.js');

/**
 * @param {unknown} receiver
 * @param {unknown[]} args
 * @returns {[import('../registry/scope.js').Scope, unknown[]]}
 */
function splitScope(receiver, args) {
  const source = scopeOf(args[0]);
  return source ? [source, args.slice(1)] : [scopeOf(receiver) ?? defaultCollection, args];
}

/**
 * @this {unknown}
 * @param {unknown[]} args
 */
function define(...args) {
  return definitions.define(...splitScope(this, args)).publicObject;
}

/**
 * @this {unknown}
 * @param {unknown[]} args
 */
function lazy(...args) {
  return definitions.lazy(...splitScope(this, args)).publicObject;
}

/**
 * @this {any}
 * @param {unknown} first a path, or where to look
 * @param {unknown} [path]
 * @returns {unknown}
 */
function lookup(first, path) {
  const source = typeof first === 'string' ? undefined : scopeOf(first);
  if (source) return source.lookup(path)?.publicObject;
  const other = this?.lookup;
  if (other !== lookup && typeof other === 'function') return other.call(this, first);
  return defaultCollection.lookup(first)?.publicObject;
}

/**
 * Looks up from a `subtypes` map, which is `this`.
 * @this {unknown}
 * @param {unknown} path
 */
function lookupInSubtypes(path) {
  return scopeOf(this)?.lookup(path)?.publicObject;
}

/**
 * Reads `(config?)` and `(parent, config?)`.
 * @param {unknown} [first]
 * @param {unknown} [config]
 */
function decorate(first, config) {
  const parent = scopeOf(first);
  if (parent) return definitions.decoratorFor(parent, config);
  if (typeof first === 'function') {
    throw new errors.WRONG_ARGUMENTS_USED(
      `${first.name} is not a type: write @decorate() or @decorate(ParentType)`,
    );
  }
  return definitions.decoratorFor(defaultCollection, first ?? config);
}

/**
 * `new entity.Type(...args)`, for a type that is held in a variable.
 * @param {unknown} entity
 * @param {any} Type
 * @param {ArrayLike<unknown>} [args]
 */
function apply(entity, Type, args) {
  const parent = exactRecordOf(entity);
  // `Type` may be `parent.Sub`, which has the real type as `__type__`.
  const type = typeOf(Type) ?? typeOf(Type?.__type__);
  const subtype = parent && type && subtypeOf(parent, type.name);
  if (!parent || !subtype) {
    throw new errors.WRONG_MODIFICATION_PATTERN(
      `[ ${type?.name} ] is not defined as a Type Constructor on used instance`,
    );
  }
  // Build the type that was passed, even if the entity has another subtype of the same name.
  return construct(type, parent, Array.from(args ?? []));
}

/**
 * @param {unknown} entity
 * @param {unknown} Type
 * @param {unknown[]} args
 */
function call(entity, Type, ...args) {
  return apply(entity, Type, args);
}

/**
 * @param {unknown} entity
 * @param {unknown} Type
 */
function bind(entity, Type) {
  return (/** @type {unknown[]} */ ...args) => apply(entity, Type, args);
}

/**
 * @param {unknown} owner
 * @param {unknown} hookType
 * @param {unknown} callback
 */
function registerHook(owner, hookType, callback) {
  const node = nodeOf(owner);
  if (!node)
    throw new errors.WRONG_ARGUMENTS_USED('hooks belong to a type, a collection or a namespace');
  hooks.registerHook(node, hookType, callback);
}

/** @param {unknown} pattern */
function defineStackCleaner(pattern) {
  if (!isRegExp(pattern)) throw new errors.WRONG_STACK_CLEANER();
  addCleaner(pattern);
}

/**
 * @param {unknown} instance
 * @param {string} name
 */
function findSubTypeFromParent(instance, name) {
  return subtypeInChain(recordOf(instance), name)?.publicObject ?? null;
}

module.exports = {
  define,
  lazy,
  lookup,
  lookupInSubtypes,
  decorate,
  apply,
  call,
  bind,
  registerHook,
  defineStackCleaner,
  findSubTypeFromParent,
};
