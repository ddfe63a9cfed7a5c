'use strict';

// To print a diff, Jest and Vitest read every getter on an object's prototypes, and descend into
// the results. With `clone` that would run the handler forever. So a marker getter is listed just
// before `clone`. Only such a walk reads the marker, and the next read of `clone` gives
// `undefined`.

const WALK_MARKER = '__walked__';

/** @type {WeakSet<object>} */
const beingWalked = new WeakSet();

/** @param {object} instance one whose marker was read */
function noteWalk(instance) {
  beingWalked.add(instance);
}

/**
 * Whether the marker has just been read. Asking resets the answer.
 * @param {object} instance
 */
function isBeingWalked(instance) {
  return beingWalked.delete(instance);
}

module.exports = { WALK_MARKER, noteWalk, isBeingWalked };
