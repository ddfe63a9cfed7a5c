'use strict';

// What kind of function something is.

/** @type {(candidate: Function) => string} */
const sourceOf = Function.prototype.call.bind(Function.prototype.toString);

const CLASS = /^class[\s{/]/;
const ARROW = /^(?:\(|[^\s(){}]+\s*=>)/;
const BUILT_IN = /\{\s*\[native code\]\s*\}\s*$/;

/** @param {Function} candidate */
function isConstructor(candidate) {
  try {
    // Only the third argument is checked, so none of the user's code runs.
    Reflect.construct(Object, [], candidate);
    return true;
  } catch {
    return false;
  }
}

/** @param {unknown} value */
function isClass(value) {
  return typeof value === 'function' && CLASS.test(sourceOf(value));
}

/** @param {Function} candidate */
function isArrow(candidate) {
  return ARROW.test(sourceOf(candidate));
}

/** @param {unknown} value */
function isBuiltIn(value) {
  return typeof value === 'function' && BUILT_IN.test(sourceOf(value));
}

/**
 * Babel locks the `prototype` of the function that it makes of a class, as the language would.
 * @param {unknown} value
 */
function isCompiledClass(value) {
  if (typeof value !== 'function') return false;
  const isLocked = Object.getOwnPropertyDescriptor(value, 'prototype')?.writable === false;
  return isLocked && !isClass(value) && !isBuiltIn(value);
}

module.exports = { isArrow, isBuiltIn, isClass, isCompiledClass, isConstructor, sourceOf };
