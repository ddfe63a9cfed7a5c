'use strict';

// What `getTypeInfo` and `validate` return.

const { defineField, isPlain } = require('../support/values.js');
const { copyMembers } = require('./objects.js');
const { SECTIONS } = require('./wiring.js');

/** @import { MoaProblem } from '../native/runtime.js' */
/** @import { Catalog, Type } from './catalog.js' */
/** @import { Dictionary } from './objects.js' */

/**
 * Copies plain objects and arrays at any depth, cycles included. Everything else stays itself.
 * @param {Dictionary} root
 * @returns {Dictionary}
 */
function detach(root) {
  /** @type {Map<object, Dictionary>} */
  const copies = new Map([[root, {}]]);
  // A Map's iterator also visits what is added on the way.
  for (const [source, copy] of copies) {
    copyMembers(copy, source, Array.isArray(source) ? ['length'] : []);
    for (const key of Reflect.ownKeys(copy)) {
      const value = Object.getOwnPropertyDescriptor(copy, key)?.value;
      if (!Array.isArray(value) && !isPlain(value)) continue;
      if (!copies.has(value)) {
        const blank = Array.isArray(value) ? Object.assign([], { length: value.length }) : {};
        copies.set(value, Object.setPrototypeOf(blank, Object.getPrototypeOf(value)));
      }
      defineField(copy, key, copies.get(value));
    }
  }
  return /** @type {Dictionary} */ (copies.get(root));
}

/** @param {Type} type */
function describeType({ name, parentName, mixinNames, sections, current, entries }) {
  /** @type {Dictionary} */
  const di = { $current: current.shown };
  for (const section of SECTIONS) {
    const own = entries.filter((entry) => entry.section === section);
    if (own.length === 0 && !sections.includes(section)) continue;
    di[section] = Object.fromEntries(own.map(({ key, shown }) => [key, shown]));
  }
  return detach({ $type: name, $basetype: parentName, $mixin: mixinNames, $di: di });
}

/**
 * @param {Catalog} catalog
 * @param {MoaProblem} problem
 */
function describeProblem(catalog, { kind, message, owner, entry, path }) {
  if (kind === 'cycle') return { kind, message, type: owner, path: [...path] };
  if (entry === undefined) return { kind, message, type: owner, section: '$current' };
  const { section, key } = catalog.type(owner).entries[entry];
  return { kind, message, type: owner, section, key };
}

module.exports = { describeType, describeProblem };
