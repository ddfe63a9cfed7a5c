'use strict';

const { setProps } = require('../instance/props.js');
const native = require('../native/runtime.js');
const { sourceOf } = require('../support/functions.js');
const { typeOf } = require('../registry/type.js');
const { isProxy } = require('../support/host.js');
const { defineField } = require('../support/values.js');
const { Reading } = require('./reading.js');
const { refusal } = require('./refusals.js');

/** @import { Type } from '../registry/type.js' */
/** @import { SavedStep } from './reading.js' */

const BUILT_IN = /^function (\w+)\(\) \{\s*\[native code\]\s*\}$/;

/**
 * The types that are known to keep all of their state in fields.
 * @type {WeakSet<Type>}
 */
const restorable = new WeakSet();

/**
 * The chains of a snapshot again, with none of the user's code run.
 * @param {unknown} snapshot
 * @param {unknown} [collection]
 */
function restore(snapshot, collection) {
  const reading = new Reading(snapshot, collection);
  const { types: used, order, steps, instances, unpacker } = reading;
  for (const type of used) if (!restorable.has(type)) checkRestorable(type);

  // V8 is quicker to add fields to an object that is not yet a prototype.
  const fillsAtOnce = !unpacker.isWaiting;
  for (const position of order) {
    const { type, args, timestamp } = steps[position];
    reading.provide(
      position,
      type.builder.createBlank(reading.parentOf(position), args, timestamp),
    );
    if (fillsAtOnce) fill(instances[position], steps[position]);
  }
  if (!fillsAtOnce) for (const position of order) fill(instances[position], steps[position]);
  return reading.result;
}

/**
 * Fields are defined and not assigned, so no setter runs and no frozen parent is in the way.
 * @param {object} instance
 * @param {SavedStep} step
 */
function fill(instance, { fields, attributes, props, lock }) {
  for (const name of Object.keys(fields)) defineField(instance, name, fields[name]);
  for (const [name, off] of attributes ?? []) Object.defineProperty(instance, name, off);
  if (props) setProps(instance, props);
  lock?.(instance);
}

/** @param {Type} type */
function checkRestorable(type) {
  let next = type.handler.run;
  while (typeof next === 'function') {
    const current = typeOf(next)?.handler.run ?? next;
    const cause = hiddenStateOf(current);
    if (cause !== undefined) {
      throw refusal(
        `[ ${type.path} ] cannot be restored: ${cause}, which only a constructor can set up; use replay`,
      );
    }
    next = Object.getPrototypeOf(current);
  }
  restorable.add(type);
}

/** @param {Function} constructor a handler or one of its base classes */
function hiddenStateOf(constructor) {
  if (isProxy(constructor)) return undefined;
  const source = sourceOf(constructor);
  const builtIn = BUILT_IN.exec(source)?.[1];
  if (builtIn !== undefined && builtIn !== 'Object') return `it extends the built-in ${builtIn}`;
  const member = source.startsWith('class') ? native.firstPrivateMember(source) : null;
  return member === null ? undefined : `it has the private member #${member}`;
}

module.exports = { restore };
