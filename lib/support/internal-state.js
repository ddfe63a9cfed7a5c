'use strict';

// Which methods work only on the very object that has them, and not on one that inherits from it.

const { isBuiltIn, isClass, sourceOf } = require('./functions.js');

/** As written, or as the helpers of TypeScript, Babel, esbuild and SWC stand in for it. */
const PRIVATE_MEMBER = /\.\s*#|_(?:class_?private|private(?:Get|Set|Method)|assertClassBrand)/i;

/** @param {Function} method */
function usesPrivateMember(method) {
  return PRIVATE_MEMBER.test(sourceOf(method));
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
    // The platform's classes have a tag, and those written in JavaScript reach their state through helpers.
    const isOfPlatform = holder !== owner && Object.hasOwn(holder, Symbol.toStringTag);
    verdict = !isConstructor && (isOfPlatform || isBuiltIn(method) || usesPrivateMember(method));
    verdicts.set(method, verdict);
  }
  return verdict;
}

module.exports = { runsOnOwner, usesPrivateMember };
