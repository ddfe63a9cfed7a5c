'use strict';

const { putField } = require('../../support/values.js');
const { TAG } = require('../format/tags.js');

/** @import { AnyObject } from '../../support/values.js' */

/**
 * Where the copy of an object was put.
 * @typedef {object} Place
 * @property {AnyObject} holder
 * @property {string | number} slot
 * @property {number} zone
 * @property {number} [position] in `shared`, once it has moved there
 */

/** Keeps the identity of objects: one that is met a second time moves to `shared`. */
class Sharing {
  /** @type {any[]} */
  shared = [];
  /**
   * Where each original's copy is.
   * @type {Map<unknown, Place>}
   */
  places = new Map();

  /**
   * A reference to an object that was packed before. The first reference moves it to `shared`.
   * @param {Place} place
   */
  referenceTo(place) {
    if (place.position === undefined) {
      place.position = this.shared.push(place.holder[place.slot]) - 1;
      putField(place.holder, place.slot, { [TAG]: 'shared', value: place.position });
    }
    return { [TAG]: 'shared', value: place.position };
  }
}

module.exports = { Sharing };
