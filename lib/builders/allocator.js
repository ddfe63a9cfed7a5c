'use strict';

const { generate } = require('../support/generate.js');

/** V8 holds some 250 fields inside an object, and adds eight to those that it expects. */
const MOST_FIELDS = 240;

/** @type {(() => Function) | undefined} */
let createConstructor;

/**
 * A constructor of empty objects that have room for a whole record.
 *
 * An object that outgrows its room by a dozen copied fields becomes a dictionary, which is several
 * times slower to fill and to copy. V8 makes room for each assignment that it sees in a constructor,
 * even one that never runs, and after a few objects keeps only as much as they have used.
 * @param {object} prototype
 * @returns {new () => object}
 */
function allocatorFor(prototype) {
  createConstructor ??=
    generate(`() => function () { if (c0) { ${'this.x = 0;'.repeat(MOST_FIELDS)} } }`, [false]) ??
    (() => function () {});
  const Allocator = /** @type {any} */ (createConstructor)();
  Allocator.prototype = prototype;
  return Allocator;
}

module.exports = { allocatorFor };
