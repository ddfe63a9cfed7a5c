'use strict';

// Which types a snapshot can bring back.

const { kindOf, sourceOf } = require('../native/functions.js');
const native = require('../native/runtime.js');
const { typeOf } = require('../registry/type.js');

/** @import { Type } from '../registry/type.js' */

/**
 * The types that are known to keep all of their state in fields.
 * @type {WeakSet<Type>}
 */
const restorable = new WeakSet();

/**
 * Says why a type's instances cannot be restored without their constructor, if there is a reason.
 * @param {Type} type
 */
function obstacleToRestoring(type) {
  if (restorable.has(type)) return undefined;
  let next = type.handler.run;
  while (typeof next === 'function') {
    const current = typeOf(next)?.handler.run ?? next;
    const state = hiddenStateOf(current);
    if (state !== undefined) return state;
    next = Object.getPrototypeOf(current);
  }
  restorable.add(type);
  return undefined;
}

/**
 * Says why an instance cannot be restored without running `constructor`, if there is a reason.
 * @param {Function} constructor a handler or one of its base classes
 */
function hiddenStateOf(constructor) {
  const { name } = constructor;
  const kind = kindOf(constructor);
  if (kind === 'builtIn' && name !== 'Object') return `it extends the built-in ${name}`;
  const member = kind === 'class' ? native.firstPrivateMember(sourceOf(constructor)) : null;
  return member === null ? undefined : `it has the private member #${member}`;
}

module.exports = { obstacleToRestoring };
