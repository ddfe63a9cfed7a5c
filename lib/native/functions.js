'use strict';

// What kind of function something is. Rust's tokenizer answers every question about a source.

const native = require('./runtime.js');
const { Answers } = require('../support/answers.js');

/** @type {(candidate: Function) => string} */
const sourceOf = Function.prototype.call.bind(Function.prototype.toString);

/** @type {Answers<native.SourceFacts>} */
const knownSources = new Answers();

/** @param {string} source */
function factsOf(source) {
  return knownSources.get(source) ?? knownSources.remember(source, native.readSource(source));
}

/** @param {unknown} value */
function kindOf(value) {
  return typeof value === 'function' ? factsOf(sourceOf(value)).kind : undefined;
}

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
  return kindOf(value) === 'class';
}

/**
 * Whether `value` is a function that shows no code: one of the engine's, a bound one or a Proxy.
 * @param {unknown} value
 */
function isBuiltIn(value) {
  const kind = kindOf(value);
  return kind === 'builtIn' || kind === 'hidden';
}

/**
 * Babel locks the `prototype` of the function that it makes of a class, as the language would.
 * @param {unknown} value
 */
function isCompiledClass(value) {
  if (typeof value !== 'function') return false;
  const isLocked = Object.getOwnPropertyDescriptor(value, 'prototype')?.writable === false;
  return isLocked && kindOf(value) === 'ordinary';
}

module.exports = { factsOf, isBuiltIn, isClass, isCompiledClass, isConstructor, kindOf, sourceOf };
