'use strict';

// The `ModificationConstructor` option: the user's function builds the layers in place of ours.

const { errors } = require('../errors/classes.js');
const { isObject } = require('../support/values.js');

/** @import { Layers } from './layers.js' */

/** The option's default, which a custom function may fall back on. */
function defaultModificationConstructor() {
  /**
   * @this {object} the parent
   * @param {Function} target
   * @param {object} members
   * @param {(link: object) => void} markLink
   */
  return function wire(target, members, markLink) {
    const link = Object.create(this);
    markLink(link);
    Object.setPrototypeOf(target.prototype, link);
    Object.defineProperties(target.prototype, Object.getOwnPropertyDescriptors(members));
    return target;
  };
}

/**
 * Has the type's `ModificationConstructor` build `layers`.
 * @template {Layers} Kind
 * @param {Kind} layers
 */
function wireCustom(layers) {
  const { type, base } = layers;
  const members = {};
  layers.members.copyInheritedTo(members);
  layers.members.copyOwnTo(members);

  const target = targetFor(layers);
  /** @param {object} link */
  const markLink = (link) => layers.identify(link, layers.layer, target);
  const wire = type.options.ModificationConstructor();
  const wired = typeof wire === 'function' ? wire.call(base, target, members, markLink) : undefined;
  if (typeof wired !== 'function' || !isObject(wired.prototype)) {
    throw new errors.WRONG_MODIFICATION_PATTERN(
      `ModificationConstructor of [ ${type.name} ] should give a function that returns a constructor`,
    );
  }
  layers.layer = wired.prototype;
  if (layers.link === undefined) markLink(layers.layer);
  if (wired !== target) {
    layers.custom = wired;
    layers.needsNew = true;
  }
  return layers;
}

/**
 * Makes a constructor that runs the handler with whatever prototype the user's function sets.
 * @param {Layers} layers
 * @returns {Function}
 */
function targetFor({ type: { name }, handler }) {
  const run = /** @type {any} */ (handler.run);
  if (handler.isClass) return { [name]: class extends run {} }[name];
  return {
    /** @param {unknown[]} args */
    [name]: function (...args) {
      return handler.mayNoticeNew
        ? Reflect.construct(run, args, new.target)
        : run.apply(this, args);
    },
  }[name];
}

module.exports = { defaultModificationConstructor, wireCustom };
