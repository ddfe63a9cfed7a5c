'use strict';

const { askCore, errors } = require('../errors/classes.js');
const native = require('../native/runtime.js');
const { defineHidden, isObject } = require('../support/values.js');

/** @import { AnyObject } from '../support/values.js' */
/** @import { RegistryNode } from './node.js' */
/** @import { Type } from './type.js' */

const PHASES = native.phaseNames();
const [PRE_CREATION, POST_CREATION, CREATION_ERROR] = [
  'preCreation',
  'postCreation',
  'creationError',
].map(native.phaseNamed);

/** Increases with every registration, so that each type asks Rust again for its active phases. */
let revision = 0;
let lastId = 0;

/**
 * A bit for each phase in which the type has hooks.
 * @param {Type} type
 */
function activePhasesOf(type) {
  return type.hooksRevision === revision ? type.activePhases : askForPhases(type);
}

/** @param {Type} type */
function askForPhases(type) {
  type.activePhases = type.registry.activePhases(type.collection.namespace.registry, type.id);
  type.hooksRevision = revision;
  return type.activePhases;
}

/**
 * @param {Type} type
 * @param {number} phase
 */
function hasHooks(type, phase) {
  return (activePhasesOf(type) & (1 << phase)) !== 0;
}

/**
 * Has Rust run a phase for the type, its collection and its namespace.
 * @param {Type} type
 * @param {number} phase
 * @param {() => AnyObject} describe makes the hook data
 * @returns {boolean} whether a hook has taken over the error
 */
function runPhase(type, phase, describe) {
  const { collection } = type;
  const { namespace } = collection;
  const invoke = invoker([namespace, collection, type], phase, describe, []);
  return native.runPhase(namespace.key, collection.key, type.id, phase, invoke);
}

/**
 * The function through which Rust makes each call.
 * @param {RegistryNode[]} owners by level
 * @param {number} phase
 * @param {() => AnyObject} describe makes the hook data
 * @param {(Set<unknown> | undefined)[]} results by level; kept only where somebody will look
 */
function invoker(owners, phase, describe, results) {
  let lastLevel = -1;
  /** @type {AnyObject} */
  let data;
  /**
   * @param {number} level
   * @param {number} id
   * @param {boolean} isFlowChecker
   */
  return (level, id, isFlowChecker) => {
    const { callbacks, publicObject } = owners[level];
    // An earlier callback of this phase may have removed this one.
    const callback = callbacks.get(id);
    if (callback === undefined) return false;
    // Each owner's hooks get a fresh data object, so what they write does not reach the next owner.
    if (level !== lastLevel) data = describe();
    lastLevel = level;
    if (isFlowChecker) {
      const invocationResults = (results[level] ??= new Set());
      return (
        callback.call(publicObject, { invocationResults, hookType: PHASES[phase], ...data }) ===
        true
      );
    }
    const result = callback.call(publicObject, data);
    results[level]?.add(result);
    return result === true;
  };
}

/**
 * @param {RegistryNode} node
 * @param {Function} callback
 */
function idOf({ callbacks }, callback) {
  for (const [id, known] of callbacks) if (known === callback) return id;
  callbacks.set(++lastId, callback);
  return lastId;
}

/**
 * After hooks of `node` were removed, releases the callbacks that are no longer registered.
 * @param {RegistryNode} node
 */
function afterRemoval({ callbacks, registry, id: node }) {
  for (const id of callbacks.keys()) if (!registry.usesCallback(node, id)) callbacks.delete(id);
  revision++;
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
  const wasThere = node.registry.unregisterHook(node.id, phase, idOf(node, callback));
  afterRemoval(node);
  return wasThere;
}

/**
 * @param {RegistryNode} node
 * @param {unknown} callback
 */
function registerFlowChecker(node, callback) {
  if (typeof callback !== 'function') throw new errors.MISSING_CALLBACK_ARGUMENT();
  node.registry.setFlowChecker(node.id, idOf(node, callback));
  afterRemoval(node);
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
  const invoke = invoker([node], phase, () => data, [results]);
  node.registry.runOwnHooks(node.id, phase, (_, id, isFlowChecker) => invoke(0, id, isFlowChecker));
  return results;
}

/**
 * The `hooks` that users see: an array for each phase that has any. The original has sets here, and
 * `delete` on them is the only way to remove a hook, so each array also has a set's methods.
 * @param {RegistryNode} node
 */
function hooksView(node) {
  /** @type {Record<string, Function[]>} */
  const view = Object.create(null);
  PHASES.forEach((name, phase) => {
    const ids = node.registry.hooksOf(node.id, phase);
    const hooks = Array.from(ids, (id) => /** @type {Function} */ (node.callbacks.get(id)));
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
  activePhasesOf,
  hasHooks,
  runPhase,
  registerHook,
  registerFlowChecker,
  invokeHook,
  hooksView,
};
