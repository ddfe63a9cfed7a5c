'use strict';

// Which methods work only on the very object that has them, and not on one that inherits from it.

const native = require('../native/runtime.js');
const { factsOf, isBuiltIn, isClass, kindOf, sourceOf } = require('../native/functions.js');

/** @param {Function} method */
function usesPrivateMember(method) {
  return factsOf(sourceOf(method)).usesPrivateMember;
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

/**
 * What only a run of `constructor` can give an instance, in words.
 * @param {Function} constructor a handler or one of its base classes
 */
function hiddenStateOf(constructor) {
  const { name } = constructor;
  const kind = kindOf(constructor);
  if (kind === 'builtIn' && name !== 'Object') return `it extends the built-in ${name}`;
  const member = kind === 'class' ? native.firstPrivateMember(sourceOf(constructor)) : null;
  return member === null ? undefined : `it has the private member #${member}`;
}

module.exports = { hiddenStateOf, runsOnOwner, usesPrivateMember };
