'use strict';

// Which types a snapshot can name, and bring back.

const { hiddenStateOf } = require('../../model/internal-state.js');
const { typeOf } = require('../../registry/type.js');

/** @import { Scope } from '../../registry/scope.js' */
/** @import { Type } from '../../registry/type.js' */

/**
 * The types that are known to keep all of their state in fields.
 * @type {WeakSet<Type>}
 */
const restorable = new WeakSet();

/**
 * The type that a snapshot means by `path`. Unlike `lookup`, this forgives no other spelling.
 * @param {Scope} collection
 * @param {string} path
 */
function typeAtPath(collection, path) {
  const [first, ...rest] = path.split('.');
  /** @type {Type | undefined} */
  let type = collection.children.get(first);
  for (const name of rest) type = type?.children.get(name);
  return type;
}

/**
 * What the instances of a type have that only its constructor can give them, in words.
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

module.exports = { typeAtPath, obstacleToRestoring };
