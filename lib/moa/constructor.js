'use strict';

// Makes a type's constructor and prototype. Nothing here refers to the container, so an instance
// that outlives its container does not keep it alive.

const { defineField } = require('../support/values.js');
const { copyMembers } = require('./objects.js');

/** @import { Constructor } from './catalog.js' */
/** @import { Definition, Members } from './definition.js' */

/**
 * Wraps the user's `$ctor`, which may be frozen, shared, or a method that cannot be called with
 * `new`.
 * @param {Function | undefined} initialise
 * @returns {Function}
 */
function wrap(initialise) {
  if (initialise === undefined) return function () {};
  /** @this {unknown} */
  const Ctor = function () {
    return initialise.apply(this, arguments);
  };
  return Object.defineProperty(Ctor, 'length', { value: initialise.length });
}

/**
 * @param {object} target
 * @param {object} mixed an instance of a mixin; the methods of a class are on its prototypes
 */
function copyMixed(target, mixed) {
  const prototype = Object.getPrototypeOf(mixed);
  if (prototype !== null && Object.getPrototypeOf(prototype) !== null) copyMixed(target, prototype);
  copyMembers(target, mixed, ['constructor']);
}

/**
 * Copies members in order of rising priority, so that each source overwrites the ones before it.
 * @param {object} target
 * @param {Members} members
 */
function furnish(target, { source, reserved, mixins = [] }) {
  for (const { alias, Mixin } of mixins) {
    const mixed = new Mixin();
    copyMixed(target, mixed);
    defineField(target, alias, mixed);
  }
  copyMembers(target, source, reserved);
}

/**
 * @param {string} name
 * @param {Definition} definition
 * @returns {{ Ctor: Constructor, initialise: Function }} `initialise` is the subtypes' `$base.$ctor`
 */
function makeConstructor(name, { parent, initialise, isSingle, members, statics }) {
  /** @type {object | undefined} */
  let only;
  const Plain = wrap(initialise);
  const Single = function () {
    return only;
  };
  const Ctor = /** @type {Constructor} */ (isSingle ? Single : Plain);

  Object.defineProperty(Ctor, 'name', { value: name });
  if (parent) Object.setPrototypeOf(Ctor.prototype, parent.Ctor.prototype);
  furnish(Ctor.prototype, members);
  defineField(Ctor.prototype, 'getType', () => name);

  if (isSingle) defineField(Ctor, 'getInstance', () => only);
  furnish(Ctor, statics);
  if (isSingle) only = Reflect.construct(Plain, [], Ctor);
  return { Ctor, initialise: Plain };
}

module.exports = { makeConstructor };
