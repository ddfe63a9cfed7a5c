'use strict';

// Which types a snapshot can name, and bring back.

const { kindOf, sourceOf } = require('../../native/functions.js');
const native = require('../../native/runtime.js');
const { typeOf } = require('../../registry/type.js');
const { Answers } = require('../../support/answers.js');

/** @import { Scope } from '../../registry/scope.js' */
/** @import { Type } from '../../registry/type.js' */

/**
 * The types that are known to keep all of their state in fields.
 * @type {WeakSet<Type>}
 */
const restorable = new WeakSet();

/** @type {WeakMap<Type, string>} */
const paths = new WeakMap();
/** @type {Answers<string[]>} */
const splitPaths = new Answers();

/**
 * The type at exactly `path`. Unlike `lookup`, this accepts no other spelling.
 * @param {Scope} collection
 * @param {string} path
 */
function typeAtPath(collection, path) {
  const known = splitPaths.get(path);
  const names = known ?? path.split('.');
  let type = collection.children.get(names[0]);
  for (let i = 1; i < names.length; i++) type = type?.children.get(names[i]);
  if (type !== undefined && known === undefined) splitPaths.remember(path, names);
  return type;
}

/** @param {Type} type */
function pathOf(type) {
  let path = paths.get(type);
  if (path === undefined) paths.set(type, (path = type.path));
  return path;
}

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

module.exports = { typeAtPath, pathOf, obstacleToRestoring };
