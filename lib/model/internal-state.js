'use strict';

// Finds the methods that need internal state, such as `Map`'s, and so fail on an inheriting object.

const { factsOf, isBuiltIn, isClass, sourceOf } = require('../native/functions.js');

/** @param {Function} method */
function usesPrivateMember(method) {
  return factsOf(sourceOf(method)).usesPrivateMember;
}

/**
 * Detects platform classes written in JavaScript, such as `URL`, whose state is hidden in helpers.
 * Web IDL gives them a read-only tag, while a program's own tag is a getter or is writable.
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
  // Array and function methods work on any object, and on the owner they would modify it.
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

module.exports = { runsOnOwner, usesPrivateMember };
