'use strict';

// Which methods work only on the very object that has them, and not on one that inherits from it.

const native = require('../native/runtime.js');
const { isBuiltIn, isClass, sourceOf } = require('../support/functions.js');
const { isProxy } = require('../support/host.js');

/** The helpers with which TypeScript, Babel, esbuild and SWC stand in for a private member. */
const PRIVATE_HELPER = /_(?:class_?private|private(?:Get|Set|Method)|assertClassBrand)/i;

/** @param {Function} method */
function usesPrivateMember(method) {
  const source = sourceOf(method);
  return PRIVATE_HELPER.test(source) || (source.includes('#') && native.usesPrivateMember(source));
}

/**
 * The platform's classes that are written in JavaScript reach their state through helpers. Web IDL
 * gives them a read-only tag, where a program's own class has a getter or assigns one.
 * @param {object} prototype
 */
function isOfPlatform(prototype) {
  return Object.getOwnPropertyDescriptor(prototype, Symbol.toStringTag)?.writable === false;
}

/** @type {WeakMap<Function, boolean>} */
const verdicts = new WeakMap();

/**
 * @param {Function} method
 * @param {object | undefined} holder `owner`, or its prototype that has the method
 * @param {object} owner
 */
function runsOnOwner(method, holder, owner) {
  // The methods of arrays and of functions work on anything, and would change the owner.
  if (holder === undefined || Array.isArray(holder) || holder === Function.prototype) return false;
  let verdict = verdicts.get(method);
  if (verdict === undefined) {
    const isConstructor = isClass(method) || Object.hasOwn(method, 'prototype');
    const isNative = (holder !== owner && isOfPlatform(holder)) || isBuiltIn(method);
    verdict = !isConstructor && (isNative || usesPrivateMember(method));
    verdicts.set(method, verdict);
  }
  return verdict;
}

const BUILT_IN = /^function (\w+)\(\) \{\s*\[native code\]\s*\}$/;

/** @param {Function} constructor a handler or one of its base classes */
function hiddenStateOf(constructor) {
  if (isProxy(constructor)) return undefined;
  const source = sourceOf(constructor);
  const builtIn = BUILT_IN.exec(source)?.[1];
  if (builtIn !== undefined && builtIn !== 'Object') return `it extends the built-in ${builtIn}`;
  const member = source.startsWith('class') ? native.firstPrivateMember(source) : null;
  return member === null ? undefined : `it has the private member #${member}`;
}

module.exports = { hiddenStateOf, runsOnOwner, usesPrivateMember };
