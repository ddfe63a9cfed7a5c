'use strict';

// How a flat step gets its parent's fields. As in a spread, no setter runs and nothing is in the way.

const { InstanceRecord } = require('../instance/record.js');
const { extract } = require('../reading/fields.js');
const { isProxy } = require('../support/host.js');
const { defineField } = require('../support/values.js');

/** @import { Parent } from '../instance/record.js' */
/** @import { AnyObject } from '../support/values.js' */
/** @import { Layers } from './layers.js' */

const NO_FIELDS = Object.freeze({});

/**
 * An object whose own enumerable properties are the fields of `parent`.
 * @param {Parent} parent
 * @returns {AnyObject}
 */
function fieldSourceOf(parent) {
  if (!(parent instanceof InstanceRecord)) return parent.isForeign ? parent.end : NO_FIELDS;
  const { type, self, layers } = parent;
  if (type.options.flat && Object.getPrototypeOf(self) === layers.layer) return self;
  return extract(self);
}

/**
 * @param {object} instance one on `layers`, without fields
 * @param {AnyObject} source
 * @param {Layers} layers
 */
function copyFields(instance, source, layers) {
  if (source === NO_FIELDS) return;
  if (canAssign(source, layers)) Object.assign(instance, source);
  else defineAll(instance, source);
}

/**
 * Assigning is several times faster than defining, and the same unless a member objects.
 * @param {AnyObject} source
 * @param {Layers} layers
 */
function canAssign(source, layers) {
  const keys = (layers.guardedKeys ??= guardedKeysOf(layers));
  for (let i = 0; i < keys.length; i++) if (Object.hasOwn(source, keys[i])) return false;
  return true;
}

/**
 * The keys under which the prototypes have an accessor or a read-only value. The accessors of the
 * root parent, and the `__proto__` that it replaces, make a field when they are assigned to.
 * @param {Layers} layers
 */
function guardedKeysOf({ layer, rootParent }) {
  const keys = [];
  for (let holder = layer; holder !== null; holder = Object.getPrototypeOf(holder)) {
    if (holder === rootParent.self && rootParent.isForeign) break;
    if (holder === rootParent.self || isProxy(holder)) continue;
    for (const key of Reflect.ownKeys(holder)) {
      const isGuarded = !Object.getOwnPropertyDescriptor(holder, key)?.writable;
      if (isGuarded && key !== '__proto__') keys.push(key);
    }
  }
  return keys;
}

/**
 * @param {object} instance
 * @param {AnyObject} source
 */
function defineAll(instance, source) {
  const fields = { ...source };
  for (const key of Reflect.ownKeys(fields)) defineField(instance, key, fields[key]);
}

/**
 * The same for the `this` of a class, which may have its class fields already. They keep their
 * values, and go to the places that an assignment would have given them.
 * @param {object} instance
 * @param {AnyObject} source
 * @param {Layers} layers
 */
function putFieldsFirst(instance, source, layers) {
  if (source === NO_FIELDS) return;
  const keys = Reflect.ownKeys(instance);
  if (keys.length === 0) return copyFields(instance, source, layers);

  const descriptors = keys.map((key) => Object.getOwnPropertyDescriptor(instance, key));
  // Last first, which V8 can undo without making the object a dictionary.
  const fixed = keys.reverse().filter((key) => !Reflect.deleteProperty(instance, key));
  if (fixed.length === 0) copyFields(instance, source, layers);
  else defineAll(instance, omit(source, fixed));
  keys
    .reverse()
    .forEach((key, i) =>
      Object.defineProperty(instance, key, /** @type {PropertyDescriptor} */ (descriptors[i])),
    );
}

/**
 * @param {AnyObject} source
 * @param {PropertyKey[]} keys
 */
function omit(source, keys) {
  const rest = { ...source };
  for (const key of keys) delete rest[key];
  return rest;
}

module.exports = { copyFields, fieldSourceOf, putFieldsFirst };
