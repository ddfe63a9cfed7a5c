'use strict';

const { askCore, errors } = require('../errors/classes.js');
const native = require('../native/runtime.js');
const { defineHidden, isObject } = require('../values.js');

/** @import { AnyObject } from '../values.js' */
/** @import { RegistryNode } from './node.js' */
/** @import { Type } from './type.js' */

const PHASES = native.phaseNames();
const [PRE_CREATION, POST_CREATION, CREATION_ERROR] = [
  'preCreation',
  'postCreation',
  'creationError',
].map(native.phaseNamed);

/** Moves on with every registration, so that each type asks Rust again for its active phases. */
let revision = 0;

/**
 * @param {Type} type
 * @param {number} phase
 */
function hasHooks(type, phase) {
  if (type.hooksRevision !== revision) {
    type.activePhases = type.registry.activePhases(type.collection.namespace.registry, type.id);
    type.hooksRevision = revision;
  }
  return (type.activePhases & (1 << phase)) !== 0;
}

/**
 * Has Rust run a phase for the type, its collection and its namespace.
 * @param {Type} type
 * @param {number} phase
 * @param {AnyObject} data
 * @returns {boolean} whether a hook has taken over the error
 */
function runPhase(type, phase, data) {
  const { collection } = type;
  const { namespace } = collection;
  const invoke = invoker([namespace, collection, type], phase, data, []);
  return type.registry.runPhase(namespace.registry, type.id, phase, invoke);
}

/**
 * The function through which Rust makes each call.
 * @param {RegistryNode[]} owners by level
 * @param {number} phase
 * @param {AnyObject} data
 * @param {(Set<unknown> | undefined)[]} results by level; kept only where somebody will look
 */
function invoker(owners, phase, data, results) {
  /**
   * @param {number} level
   * @param {number} id
   * @param {boolean} isFlowChecker
   */
  return (level, id, isFlowChecker) => {
    const { callbacks, facade } = owners[level];
    const callback = callbacks[id];
    if (isFlowChecker) {
      const invocationResults = (results[level] ??= new Set());
      return (
        callback.call(facade, { invocationResults, hookType: PHASES[phase], ...data }) === true
      );
    }
    const result = callback.call(facade, data);
    results[level]?.add(result);
    return result === true;
  };
}

/**
 * @param {RegistryNode} node
 * @param {Function} callback
 */
function idOf({ callbacks }, callback) {
  const known = callbacks.indexOf(callback);
  return known === -1 ? callbacks.push(callback) - 1 : known;
}

/**
 * @param {RegistryNode} node
 * @param {unknown} hookType
 * @param {unknown} callback
 */
function registerHook(node, hookType, callback) {
  const phase = askCore(() => native.phaseNamed(typeof hookType === 'string' ? hookType : ''));
  if (typeof callback !== 'function') throw new errors.MISSING_HOOK_CALLBACK();
  node.registry.registerHook(node.id, phase, idOf(node, callback));
  revision++;
}

/**
 * @param {RegistryNode} node
 * @param {number} phase
 * @param {Function} callback
 */
function unregisterHook(node, phase, callback) {
  const id = node.callbacks.indexOf(callback);
  revision++;
  return id !== -1 && node.registry.unregisterHook(node.id, phase, id);
}

/**
 * @param {RegistryNode} node
 * @param {unknown} callback
 */
function registerFlowChecker(node, callback) {
  if (typeof callback !== 'function') throw new errors.MISSING_CALLBACK_ARGUMENT();
  node.registry.setFlowChecker(node.id, idOf(node, callback));
  revision++;
}

/**
 * Runs the hooks of `node` alone.
 * @param {RegistryNode} node
 * @param {unknown} hookType
 * @param {unknown} opts
 * @returns {Set<unknown>} what they returned
 */
function invokeHook(node, hookType, opts) {
  if (!isObject(opts)) throw new errors.WRONG_ARGUMENTS_USED('hook data should be an object');
  const results = new Set();
  const phase = PHASES.indexOf(/** @type {string} */ (hookType));
  if (phase === -1) return results;
  const data = {
    TypeName: opts.type?.TypeName,
    argumentsOfTypeModificator: opts.args,
    instanceUsedForInheritance: opts.existentInstance,
    ...opts,
  };
  const invoke = invoker([node], phase, data, [results]);
  node.registry.runOwnHooks(node.id, phase, (_, id, isFlowChecker) => invoke(0, id, isFlowChecker));
  return results;
}

/**
 * The `hooks` that users see: an array for each phase that has any. The original's are sets, and
 * the only way to remove a hook, so each array also answers as a set does.
 * @param {RegistryNode} node
 */
function hooksView(node) {
  /** @type {Record<string, Function[]>} */
  const view = Object.create(null);
  PHASES.forEach((name, phase) => {
    const ids = node.registry.hooksOf(node.id, phase);
    const hooks = Array.from(ids, (id) => node.callbacks[id]);
    if (hooks.length === 0) return;
    /** @param {Function} hook */
    const remove = (hook) => unregisterHook(node, phase, hook);
    defineHidden(hooks, 'size', hooks.length);
    defineHidden(hooks, 'has', hooks.includes);
    defineHidden(hooks, 'delete', remove);
    defineHidden(hooks, 'clear', () => hooks.forEach(remove));
    view[name] = hooks;
  });
  return view;
}

module.exports = {
  PRE_CREATION,
  POST_CREATION,
  CREATION_ERROR,
  hasHooks,
  runPhase,
  registerHook,
  registerFlowChecker,
  invokeHook,
  hooksView,
};
