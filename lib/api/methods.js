'use strict';

const { decoratorFor, define, lazy } = require('../registry/define.js');
const { invokeHook, registerFlowChecker, registerHook } = require('../registry/hooks.js');

/** @import { RegistryNode } from '../registry/node.js' */
/** @import { Scope } from '../registry/scope.js' */

// Users destructure these methods (`const { define } = collection`), so none of them may use
// `this`.

/**
 * What a namespace, a collection and a type all have.
 * @param {RegistryNode} node
 */
function hookMethods(node) {
  return {
    /** @type {(hookType: unknown, callback: unknown) => void} */
    registerHook: (hookType, callback) => registerHook(node, hookType, callback),
    /** @type {(callback: unknown) => void} */
    registerFlowChecker: (callback) => registerFlowChecker(node, callback),
    /** @type {(hookType: unknown, opts: unknown) => Set<unknown>} */
    invokeHook: (hookType, opts) => invokeHook(node, hookType, opts),
  };
}

/**
 * What a collection and a type both have.
 * @param {Scope} scope
 */
function scopeMethods(scope) {
  return {
    /** @param {unknown[]} args */
    define: (...args) => define(scope, args).publicObject,
    /** @param {unknown[]} args */
    lazy: (...args) => lazy(scope, args).publicObject,
    /** @param {unknown} [config] */
    decorate: (config) => decoratorFor(scope, config),
    /** @param {unknown} path */
    lookup: (path) => scope.lookup(path)?.publicObject,
    ...hookMethods(scope),
  };
}

module.exports = { hookMethods, scopeMethods };
