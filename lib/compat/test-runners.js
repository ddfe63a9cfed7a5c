'use strict';

// For a diff, Jest and Vitest read every getter that an object's prototypes list, and go on into the
// results. Through `clone` that would run the handler without end. So a getter that no program
// names is listed just before `clone`, and whoever reads that one gets no clone next.

const WALK_MARKER = '__walked__';

/** @type {WeakSet<object>} */
const beingWalked = new WeakSet();

/** @param {object} instance one whose marker was read */
function noteWalk(instance) {
  beingWalked.add(instance);
}

/**
 * It is true once for each read of the marker.
 * @param {object} instance
 */
function isBeingWalked(instance) {
  return beingWalked.delete(instance);
}

module.exports = { WALK_MARKER, noteWalk, isBeingWalked };
