'use strict';

// A dev server with hot reloading runs an edited module again and keeps this library loaded. That
// module's definitions must replace its earlier ones, while other duplicates are still refused.

const { Site } = require('../errors/stack.js');
const { hasHotReload } = require('../support/host.js');
const { markAsNoComponent } = require('./react-refresh.js');

/** @import { Type } from '../registry/type.js' */

/** A frame by which webpack or Turbopack runs a module's body. */
const MODULE_RUNNER = /module evaluation|instantiateModule|__webpack_require__|options\.factory/;
/** Vite loads an edited module from its address with the time of the edit added. */
const EDITED_ADDRESS = /(https?:\/\/[^\s?]+)\?t=\d+/g;

/**
 * The types defined in this turn of the event loop. A duplicate of one of them is not a reload.
 * @type {Set<Type>}
 */
const recent = new Set();

/** @param {Type} type */
function noteDefinition(type) {
  if (!hasHotReload) return;
  if (recent.size === 0) queueMicrotask(() => recent.clear());
  recent.add(type);
  markAsNoComponent(type.publicObject);
}

/**
 * Whether the definition that is being made comes from a reloaded module, and replaces `occupant`.
 * @param {Type} occupant
 */
function isReplacedByReload(occupant) {
  const now = new Site(isReplacedByReload).describe('');
  // webpack and Turbopack tell us that reloading is on, but not which module is being reloaded.
  if (hasHotReload) return !recent.has(occupant) && MODULE_RUNNER.test(now);
  const then = occupant.site.describe('');
  return Array.from(now.matchAll(EDITED_ADDRESS)).some(
    ([edited, address]) => then.includes(address) && !then.includes(edited),
  );
}

module.exports = { isReplacedByReload, noteDefinition };
